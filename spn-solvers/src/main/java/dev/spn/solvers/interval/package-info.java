/**
 * Interval arithmetic on estimates. The bounds of a result hold whatever the bounds of its operands
 * allow, and its rounding too.
 */
@NullMarked
package dev.spn.solvers.interval;

import org.jspecify.annotations.NullMarked;
