/**
 * One sample path of a net. After a firing it examines only what that firing can affect; plain
 * exponential transitions race in a tree of rates, and the others have clocks in a queue.
 */
@NullMarked
package dev.spn.sim.path;

import org.jspecify.annotations.NullMarked;
