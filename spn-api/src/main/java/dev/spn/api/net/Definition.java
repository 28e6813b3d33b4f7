package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * A name and its formula. It declares a parameter, a {@code let}, a measure or a colour set, or
 * gives a continuous variable its initial value, its derivative or a new value.
 *
 * @param name the name, where it is declared
 * @param formula null for a parameter that the user has to set
 */
public record Definition(Formula.Name name, @Nullable Formula formula) {}
