/**
 * Writes the two graphs of a model: the net for Graphviz, and the generator of its Markov chain for
 * any matrix tool.
 */
@NullMarked
package dev.spn.tools.graph;

import org.jspecify.annotations.NullMarked;
