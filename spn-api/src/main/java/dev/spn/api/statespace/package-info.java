/**
 * The reachability graph of a net and its Markov chain, as solvers and Java callers see them.
 * States are the tangible markings, numbered in breadth-first order from 0, the same on any number
 * of threads.
 */
@NullMarked
package dev.spn.api.statespace;

import org.jspecify.annotations.NullMarked;
