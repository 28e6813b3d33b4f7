/**
 * What all methods for rare events share: the event, the regeneration state ("home") that a pilot
 * run finds, and the weighted sums of a regenerative cycle.
 */
@NullMarked
package dev.spn.sim.rareevent.regenerative;

import org.jspecify.annotations.NullMarked;
