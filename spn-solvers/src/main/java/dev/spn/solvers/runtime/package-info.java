/**
 * What all solvers of a run share: a cache, checks of the memory and of cancellation, and the scale
 * of costs. None of it knows of nets.
 */
@NullMarked
package dev.spn.solvers.runtime;

import org.jspecify.annotations.NullMarked;
