/**
 * Grassmann-Taksar-Heyman elimination, which never subtracts, and the orderings that keep its band
 * narrow.
 */
@NullMarked
package dev.spn.solvers.markov.gth;

import org.jspecify.annotations.NullMarked;
