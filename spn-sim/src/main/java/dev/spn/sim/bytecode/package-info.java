/**
 * Compiles a net to bytecode. {@code CompiledTasks} does the work that follows each firing of a
 * sample path, for any discrete net of moderate size. {@code GillespieKernel} is the whole loop of
 * Gillespie's direct method, for a small net of plain exponential transitions.
 */
@NullMarked
package dev.spn.sim.bytecode;

import org.jspecify.annotations.NullMarked;
