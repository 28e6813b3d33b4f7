/**
 * The statistics of a random variable: moments, tails, quantiles and the probabilities of its
 * values. A method supplies the variable, and this package scales and shifts it as the query says.
 */
@NullMarked
package dev.spn.solvers.statistic;

import org.jspecify.annotations.NullMarked;
