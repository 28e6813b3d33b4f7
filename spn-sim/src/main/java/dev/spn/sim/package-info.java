/**
 * The simulator as other modules see it: two solvers, for plain and for rare-event simulation, and
 * a service for paths that a caller steps. Both solvers run the sequential procedure, which extends
 * the estimators of the subpackages until their intervals are narrow enough.
 */
@NullMarked
package dev.spn.sim;

import org.jspecify.annotations.NullMarked;
