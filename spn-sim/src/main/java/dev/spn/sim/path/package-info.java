/**
 * Discrete-event simulation of one sample path. After a firing, only what that firing can affect is
 * examined again. Plain exponential transitions race in a tree of rates, and the other timed ones
 * have clocks in an event queue.
 */
@NullMarked
package dev.spn.sim.path;

import org.jspecify.annotations.NullMarked;
