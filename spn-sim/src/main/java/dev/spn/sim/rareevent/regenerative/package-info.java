/**
 * What all methods for rare events share: the event, the regeneration state that a pilot run finds,
 * and the weighted sums of a regenerative cycle. A cycle runs from one visit of that state to the
 * next, and <em>hits</em> when the event begins.
 */
@NullMarked
package dev.spn.sim.rareevent.regenerative;

import org.jspecify.annotations.NullMarked;
