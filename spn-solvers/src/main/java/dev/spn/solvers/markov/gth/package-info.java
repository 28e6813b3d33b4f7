/**
 * Grassmann-Taksar-Heyman (GTH) elimination, which never subtracts, for stationary distributions
 * and linear systems. Its cost depends on the band of the generator, which an ordering by levels
 * keeps narrow.
 */
@NullMarked
package dev.spn.solvers.markov.gth;

import org.jspecify.annotations.NullMarked;
