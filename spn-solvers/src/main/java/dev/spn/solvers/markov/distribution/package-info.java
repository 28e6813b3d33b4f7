/**
 * The distributions of random variables on a Markov chain: of a function of the state, of the time
 * and the reward until absorption, and of the reward and the events up to a time. They know no net,
 * and leave stationary and transient solutions to the {@link
 * dev.spn.solvers.markov.distribution.ChainMethods} that they are given.
 */
@NullMarked
package dev.spn.solvers.markov.distribution;

import org.jspecify.annotations.NullMarked;
