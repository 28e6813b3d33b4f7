/**
 * Exact derivatives of a CTMC's rates, initial probabilities and rewards with respect to a
 * parameter of the net. Sensitivity analysis turns them into derivatives of measures.
 */
@NullMarked
package dev.spn.solvers.statespace.derivative;

import org.jspecify.annotations.NullMarked;
