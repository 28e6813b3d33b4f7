/**
 * What all transient methods take and give. A problem asks for the means of rewards that are never
 * negative, or for their integrals, as the distribution of a chain evolves from the initial one.
 */
@NullMarked
package dev.spn.solvers.markov.transients;

import org.jspecify.annotations.NullMarked;
