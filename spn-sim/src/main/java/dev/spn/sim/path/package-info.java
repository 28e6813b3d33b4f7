/**
 * Discrete-event simulation of one sample path. After a firing, only what that firing can affect is
 * examined again. Plain exponential transitions race in a tree of rates, and the other timed ones
 * have clocks in an event queue. The work after a firing is interpreted at first, and compiled in a
 * long run.
 */
@NullMarked
package dev.spn.sim.path;

import org.jspecify.annotations.NullMarked;
