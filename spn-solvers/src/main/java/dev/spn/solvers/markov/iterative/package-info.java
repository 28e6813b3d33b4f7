/**
 * The stationary distribution of one irreducible chain by iteration, with an estimate of the error
 * of each probability. The iteration is Gauss-Seidel with Anderson acceleration. It is checked by
 * aggregation, and turns to multilevel cycles when a chain mixes slowly.
 */
@NullMarked
package dev.spn.solvers.markov.iterative;

import org.jspecify.annotations.NullMarked;
