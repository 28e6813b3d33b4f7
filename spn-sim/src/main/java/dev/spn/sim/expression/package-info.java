/**
 * A net's expressions as one graph of registers, in which only what a change reaches is computed
 * again. A test of the time becomes a switch, which holds its value from one crossing to the next.
 */
@NullMarked
package dev.spn.sim.expression;

import org.jspecify.annotations.NullMarked;
