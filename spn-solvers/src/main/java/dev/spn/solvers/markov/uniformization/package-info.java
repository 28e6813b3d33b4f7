/**
 * Transient solution by uniformization: the chain jumps at the events of one Poisson process.
 * Nothing is subtracted, and every truncation has a bound.
 */
@NullMarked
package dev.spn.solvers.markov.uniformization;

import org.jspecify.annotations.NullMarked;
