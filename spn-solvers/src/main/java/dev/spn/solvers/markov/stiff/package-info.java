/**
 * Transient solution of stiff chains, where the fastest rate times the time is far too large for
 * uniformization. The work of scaling and squaring, and that of implicit steps, grows only with its
 * logarithm.
 */
@NullMarked
package dev.spn.solvers.markov.stiff;

import org.jspecify.annotations.NullMarked;
