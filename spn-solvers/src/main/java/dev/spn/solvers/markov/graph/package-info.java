/**
 * Searches in the graph of a chain: strongly connected components, reachability, an order along the
 * flow and a random walk. They follow the columns of the generator, and so go against the rates,
 * but for the walk.
 */
@NullMarked
package dev.spn.solvers.markov.graph;

import org.jspecify.annotations.NullMarked;
