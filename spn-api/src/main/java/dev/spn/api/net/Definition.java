package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * A name and its formula: a parameter, a {@code let}, a measure, or the start, the equation or a
 * new value of a variable.
 *
 * @param name the name, where it is declared
 * @param formula null for a parameter that the user has to set
 */
public record Definition(Formula.Name name, @Nullable Formula formula) {}
