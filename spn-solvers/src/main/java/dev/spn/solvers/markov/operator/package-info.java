/**
 * A chain as iterative and transient methods see it: products with vectors and Gauss-Seidel sweeps,
 * with no need of a stored matrix. The kernels for sparse columns are here too, and most of the
 * time of a solution is spent in them.
 */
@NullMarked
package dev.spn.solvers.markov.operator;

import org.jspecify.annotations.NullMarked;
