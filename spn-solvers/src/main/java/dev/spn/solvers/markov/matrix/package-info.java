/**
 * The generator of a chain as a sparse matrix, and kernels on dense vectors. Nothing here knows of
 * nets, so the same code serves tangible chains, loops of vanishing markings and aggregated chains.
 */
@NullMarked
package dev.spn.solvers.markov.matrix;

import org.jspecify.annotations.NullMarked;
