/**
 * Simulated time, held to 32 digits, and the event queue. A delay of 1e-9 keeps its size at a time
 * of 1e6, and ten delays of 0.1 end exactly at 1.
 */
@NullMarked
package dev.spn.sim.time;

import org.jspecify.annotations.NullMarked;
