/**
 * Laplace transforms of transient measures, from linear systems with sI - Q, and their numerical
 * inversion.
 */
@NullMarked
package dev.spn.solvers.markov.laplace;

import org.jspecify.annotations.NullMarked;
