/**
 * Bounded reachability and structural analysis, for the simulator's diagnostics. They show what no
 * sample can: that an event is impossible and not just rare, or that there is a trap which no run
 * has found yet.
 */
@NullMarked
package dev.spn.sim.reachability;

import org.jspecify.annotations.NullMarked;
