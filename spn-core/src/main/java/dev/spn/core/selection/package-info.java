/**
 * Chooses the solver for each measure, by the costs that the solvers offer, and falls back on the
 * next where one fails. It knows the solvers only as plugins.
 */
@NullMarked
package dev.spn.core.selection;

import org.jspecify.annotations.NullMarked;
