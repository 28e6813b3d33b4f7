/**
 * What the transient solvers share. Queries with a time become means of rewards that are never
 * negative, under a distribution that evolves from the initial one.
 */
@NullMarked
package dev.spn.solvers.markov.transients;

import org.jspecify.annotations.NullMarked;
