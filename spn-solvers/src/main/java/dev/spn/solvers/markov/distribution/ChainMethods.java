package dev.spn.solvers.markov.distribution;

import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import java.util.function.Consumer;

/** Solves the stationary and the transient problems that a distribution comes down to. */
public interface ChainMethods {
  /** The run, for its tolerance, its threads and its cancellation. */
  Context context();

  /**
   * The limiting distribution, from the initial one that the classes were found with.
   *
   * @param refinement drives the error down where it matters
   */
  StationaryVector limit(ClassDecomposition classes, Consumer<StationaryVector> refinement);

  /** Solves a transient problem on this chain. */
  TransientSolution evolve(Generator chain, TransientProblem problem);

  /** The relative error to aim at. It leaves room for a variance's cancellation. */
  default double aim() {
    return context().options().tolerance() / 100;
  }
}
