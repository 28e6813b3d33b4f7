/**
 * What a formula does as the time, or the tokens of one place, grow without bound: when it last
 * changes, with which periods it repeats, or that it never settles. No sample path can show that.
 */
@NullMarked
package dev.spn.sim.asymptotic;

import org.jspecify.annotations.NullMarked;
