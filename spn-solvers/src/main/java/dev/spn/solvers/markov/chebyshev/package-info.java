/**
 * Transient solution by the Chebyshev series of the matrix exponential. Where uniformization takes
 * qt products with the generator, this takes some multiple of √(qt). Its terms have both signs, so
 * its error is absolute at first, and is then traced to each answer.
 */
@NullMarked
package dev.spn.solvers.markov.chebyshev;

import org.jspecify.annotations.NullMarked;
