/** Searches in the graph of a chain: strong components, reachability and random walks. */
@NullMarked
package dev.spn.solvers.markov.graph;

import org.jspecify.annotations.NullMarked;
