/**
 * Turns a net into its tangible reachability graph and its continuous-time Markov chain (CTMC).
 * This package holds the service and the {@code states} analysis. The subpackages build on each
 * other in the order marking, firing, vanishing, successor, generator, explicit.
 */
@NullMarked
package dev.spn.solvers.statespace;

import org.jspecify.annotations.NullMarked;
