/**
 * What the transient solvers share. Queries with a time become means of rewards that are never
 * negative, under a distribution that evolves from the initial one.
 */
@NullMarked
package dev.spn.solvers.evolution;

import org.jspecify.annotations.NullMarked;
