/**
 * The steady state of any chain, reducible or not. It is split into closed classes, whose
 * stationary vectors are weighted by the chances of ending in them.
 */
@NullMarked
package dev.spn.solvers.markov.steadystate;

import org.jspecify.annotations.NullMarked;
