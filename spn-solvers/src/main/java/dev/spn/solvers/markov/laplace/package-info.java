/**
 * Transient solution by numerical inversion of the Laplace transform. Each value of the transform
 * takes a sparse LU factorization of sI - Q, so it suits small chains.
 */
@NullMarked
package dev.spn.solvers.markov.laplace;

import org.jspecify.annotations.NullMarked;
