/**
 * Turns each query into a typed estimation problem, in the simulator's only switch on the kind of a
 * query. Every other package works from these types, so a new kind of query does not compile until
 * each estimator has been told what to do with it.
 */
@NullMarked
package dev.spn.sim.measure;

import org.jspecify.annotations.NullMarked;
