/**
 * The solver plugins. Each is thin: it says what a problem would cost by its method, and hands the
 * problem to that method.
 */
@NullMarked
package dev.spn.solvers.solver;

import org.jspecify.annotations.NullMarked;
