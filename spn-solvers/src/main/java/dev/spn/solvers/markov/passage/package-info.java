/**
 * The chain up to the first failure. Reliability is its transient solution, and the mean time to
 * failure is a long-run problem of the same chain, restarted after each failure.
 */
@NullMarked
package dev.spn.solvers.markov.passage;

import org.jspecify.annotations.NullMarked;
