/**
 * Long-run measures of nets in which at most one general delay runs at a time. Such a net is a
 * Markov regenerative process (Choi, Kulkarni and Trivedi, Performance Evaluation 20, 1994). It is
 * reduced to a Markov chain with the same flows, which the solvers of chains then take.
 */
@NullMarked
package dev.spn.solvers.regenerative;

import org.jspecify.annotations.NullMarked;
