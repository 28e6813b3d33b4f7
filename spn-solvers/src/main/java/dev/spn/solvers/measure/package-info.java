/**
 * Turns the queries of measures into problems on a Markov chain, and the solutions back into
 * answers. {@link dev.spn.solvers.measure.ChainProblem} is the one switch on the kind of query. The
 * numerical method is handed in.
 */
@NullMarked
package dev.spn.solvers.measure;

import org.jspecify.annotations.NullMarked;
