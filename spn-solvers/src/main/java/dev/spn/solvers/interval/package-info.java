/** Arithmetic on estimates that keeps their bounds. */
@NullMarked
package dev.spn.solvers.interval;

import org.jspecify.annotations.NullMarked;
