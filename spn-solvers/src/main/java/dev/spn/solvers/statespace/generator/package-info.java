/**
 * Builds the generator matrix of an explored net, by columns. Normally the rows are recorded during
 * the search and then transposed. If they do not fit in the memory, columns are recomputed on the
 * fly from the markings.
 */
@NullMarked
package dev.spn.solvers.statespace.generator;

import org.jspecify.annotations.NullMarked;
