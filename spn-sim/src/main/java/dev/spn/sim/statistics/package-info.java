/**
 * From observations to confidence intervals, and tests of stationarity. A sample keeps only its
 * moments, and two samples can be merged, so memory does not grow with a run and threads can share
 * the work.
 */
@NullMarked
package dev.spn.sim.statistics;

import org.jspecify.annotations.NullMarked;
