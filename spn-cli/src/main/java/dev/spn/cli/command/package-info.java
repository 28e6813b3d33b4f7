/**
 * The subcommands of {@code spn}, a class for each, with their help texts. The abstract classes add
 * what several share: reading a model, limits on exploration, the choice of measures, and the
 * choice of solvers.
 */
@NullMarked
package dev.spn.cli.command;

import org.jspecify.annotations.NullMarked;
