/**
 * A bounded look at the markings that a net can reach. It shows what no sample can: that an event
 * is impossible, not just rare, or that there is a trap which no run has found yet.
 */
@NullMarked
package dev.spn.sim.reachability;

import org.jspecify.annotations.NullMarked;
