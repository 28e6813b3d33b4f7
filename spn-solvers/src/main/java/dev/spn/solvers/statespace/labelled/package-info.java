/**
 * The reachability graph with its vanishing markings and the transition of every edge, for
 * questions that the generator cannot answer: how many firings there are, and where one token goes.
 */
@NullMarked
package dev.spn.solvers.statespace.labelled;

import org.jspecify.annotations.NullMarked;
