/**
 * What every estimator is built on: its interface, the time limit, and the executor that runs
 * replications on threads or on a cluster. Work is cut into blocks by counts alone and merged in
 * order, so no digit depends on the number of threads.
 */
@NullMarked
package dev.spn.sim.estimator;

import org.jspecify.annotations.NullMarked;
