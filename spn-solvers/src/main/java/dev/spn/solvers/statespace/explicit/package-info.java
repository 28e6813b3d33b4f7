/**
 * Explicit state-space generation: a parallel breadth-first search of the tangible markings, its
 * limits, and the state space and CTMC that result. {@code ReachabilityGraph} is a sequential
 * search that keeps the vanishing markings too, for qualitative analysis.
 */
@NullMarked
package dev.spn.solvers.statespace.explicit;

import org.jspecify.annotations.NullMarked;
