/**
 * What every kind of estimate is built on: the threads, the time limit and the streams of one
 * experiment, and the records that its replications keep. Work is cut into blocks by counts alone
 * and merged in order, so no digit depends on the threads.
 */
@NullMarked
package dev.spn.sim.estimator;

import org.jspecify.annotations.NullMarked;
