/**
 * Transient solution where the rate times the time is far too large to follow jump by jump. The
 * work grows with its logarithm.
 */
@NullMarked
package dev.spn.solvers.markov.stiff;

import org.jspecify.annotations.NullMarked;
