/**
 * A net's expressions as one graph of registers, evaluated incrementally: only what a change
 * reaches is computed again. Conditions on the time become switches, whose crossings are events.
 */
@NullMarked
package dev.spn.sim.expression;

import org.jspecify.annotations.NullMarked;
