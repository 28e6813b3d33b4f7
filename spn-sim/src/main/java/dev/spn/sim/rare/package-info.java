/**
 * Rare events. A pilot run finds the marking that the net keeps coming home to, and the way from
 * there to the event. Paths are then pushed that way, by importance sampling or by splitting, and
 * weighted so that the means stay true.
 */
@NullMarked
package dev.spn.sim.rare;

import org.jspecify.annotations.NullMarked;
