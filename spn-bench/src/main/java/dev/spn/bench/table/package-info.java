/**
 * The tables that the {@code bench} command prints, a class for each, with the models and reference
 * values that only they need. Solvers are found at run time, so a new one on the class path is
 * timed beside ours.
 */
@NullMarked
package dev.spn.bench.table;

import org.jspecify.annotations.NullMarked;
