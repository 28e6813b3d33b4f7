/**
 * The distributions of what a Markov chain accumulates: its reward up to a time, and its events up
 * to a time or until absorption. They know no net.
 */
@NullMarked
package dev.spn.solvers.markov.accumulation;

import org.jspecify.annotations.NullMarked;
