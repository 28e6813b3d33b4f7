/**
 * The stationary distribution of one irreducible chain, with an estimate of each probability's
 * error. The iteration is accelerated Gauss-Seidel, checked by aggregation, and it turns to
 * multilevel cycles when a chain mixes slowly.
 */
@NullMarked
package dev.spn.solvers.markov.iterative;

import org.jspecify.annotations.NullMarked;
