/**
 * Multilevel aggregation, for the stationary distribution of a chain that mixes slowly. States are
 * grouped along their largest flows, and the smaller chain between the groups corrects their
 * probabilities.
 */
@NullMarked
package dev.spn.solvers.markov.multilevel;

import org.jspecify.annotations.NullMarked;
