/**
 * Static analysis of a formula as the time, or the tokens of one place, grow without bound: where
 * it last changes, with which periods it repeats, or that it never settles. A steady-state
 * simulation needs to know this, and no finite sample path can show it.
 */
@NullMarked
package dev.spn.sim.asymptotic;

import org.jspecify.annotations.NullMarked;
