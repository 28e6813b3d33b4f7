package dev.spn.solvers.measure;

import dev.spn.api.service.Context;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;

/** A way to follow the distribution of a chain through time. */
@FunctionalInterface
public interface TransientMethod {
  /** Solves a problem, to this relative error in each mean if it can. */
  TransientSolution evolve(TransientProblem problem, double aim, Context context);

  /** Whether a result keeps its relative accuracy however small it is, as derivatives need. */
  default boolean keepsTinyResults() {
    return true;
  }
}
