/**
 * The state space of a Markov regenerative net, in which at most one non-exponential delay, the
 * clock, runs at a time. Each edge says whether the clock keeps running, restarts or expires.
 */
@NullMarked
package dev.spn.solvers.statespace.clock;

import org.jspecify.annotations.NullMarked;
