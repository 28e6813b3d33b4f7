/**
 * Solves a model at each point of a grid of parameter values, on threads or on a cluster. Each
 * point is a run of its own, within the run of the whole sweep.
 */
@NullMarked
package dev.spn.core.sweep;

import org.jspecify.annotations.NullMarked;
