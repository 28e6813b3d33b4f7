/**
 * Poisson's equation, r + Qh = g, which is the adjoint of the balance equations. Its solution h
 * proves bounds on the long-run mean g, and gives the derivatives of g by all parameters at once.
 */
@NullMarked
package dev.spn.solvers.markov.adjoint;

import org.jspecify.annotations.NullMarked;
