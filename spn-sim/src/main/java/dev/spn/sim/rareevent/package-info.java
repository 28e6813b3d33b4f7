/**
 * Rare events. For each query, the planner picks importance sampling or splitting, and a second,
 * differently biased method that checks it. The estimators turn weighted paths into intervals.
 */
@NullMarked
package dev.spn.sim.rareevent;

import org.jspecify.annotations.NullMarked;
