/**
 * Reuses one state space for nets that differ only in their rates and weights, such as the points
 * of a parameter sweep. The edges are listed once, and each net only gives them new rates.
 */
@NullMarked
package dev.spn.solvers.statespace.parametric;

import org.jspecify.annotations.NullMarked;
