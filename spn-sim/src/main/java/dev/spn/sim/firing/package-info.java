/**
 * A net as tables for the simulator: what enables each transition, what it changes, and whom that
 * concerns. It is immutable, so all paths and threads share it.
 */
@NullMarked
package dev.spn.sim.firing;

import org.jspecify.annotations.NullMarked;
