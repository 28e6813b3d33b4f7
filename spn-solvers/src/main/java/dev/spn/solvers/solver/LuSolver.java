package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.lu.IterativeRefinement;
import dev.spn.solvers.markov.lu.LuStationary;
import dev.spn.solvers.runtime.Costs;

/**
 * Sparse LU factorization. It shares no arithmetic with the other solvers, so it can check them.
 */
public final class LuSolver implements StationarySolver {
  @Override
  public String name() {
    return "lu";
  }

  @Override
  public String description() {
    return "long-run measures and mttf, by sparse LU factorization with refinement; for small"
        + " chains";
  }

  @Override
  public Offer assess(Generator chain, Context context) {
    return Costs.offer(operations(chain, context));
  }

  private static double operations(Generator chain, Context context) {
    return IterativeRefinement.COST * GthSolver.operations(chain, context)
        + Costs.ofIteration(chain);
  }

  @Override
  public StationaryVector stationary(Generator chain, Context context) {
    return LuStationary.of(chain, context);
  }
}
