/**
 * Rare-event simulation by the regenerative method. For each query, a planner picks importance
 * sampling or multilevel splitting, and a second method with another bias to check it. The weighted
 * sums of their cycles are then turned into confidence intervals.
 */
@NullMarked
package dev.spn.sim.rareevent;

import org.jspecify.annotations.NullMarked;
