/**
 * Statistics of random quantities from simulated values: a histogram of bounded size, its
 * confidence intervals, and the queues that follow tokens for their response times.
 */
@NullMarked
package dev.spn.sim.quantity;

import org.jspecify.annotations.NullMarked;
