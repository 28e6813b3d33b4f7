/**
 * Sparse LU factorization with iterative refinement. It gives a stationary distribution as a second
 * opinion, and solves the complex systems of Laplace inversion.
 */
@NullMarked
package dev.spn.solvers.markov.lu;

import org.jspecify.annotations.NullMarked;
