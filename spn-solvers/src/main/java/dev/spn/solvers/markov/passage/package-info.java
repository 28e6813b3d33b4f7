/**
 * First passage into a set of down states. Reliability is the transient solution of the chain in
 * which they absorb. The mean time to failure is a steady-state problem of the same chain,
 * restarted after each failure.
 */
@NullMarked
package dev.spn.solvers.markov.passage;

import org.jspecify.annotations.NullMarked;
