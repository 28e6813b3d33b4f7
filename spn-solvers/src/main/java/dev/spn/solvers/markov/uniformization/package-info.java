/**
 * Transient solution by uniformization: the chain jumps at the events of one Poisson process.
 * Nothing is subtracted, every truncation has a bound, and the chain is used only through products
 * with vectors.
 */
@NullMarked
package dev.spn.solvers.markov.uniformization;

import org.jspecify.annotations.NullMarked;
