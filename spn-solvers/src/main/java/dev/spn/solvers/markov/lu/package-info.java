/** Sparse LU factorization with iterative refinement. */
@NullMarked
package dev.spn.solvers.markov.lu;

import org.jspecify.annotations.NullMarked;
