package dev.spn.solvers.steady;

import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.Costs;
import dev.spn.solvers.chain.RefinedLu;
import dev.spn.solvers.stationary.LuStationary;
import dev.spn.solvers.stationary.Stationary;

/**
 * Sparse LU factorization. It shares no arithmetic with the other solvers, so it can check them.
 */
public final class LuSolver extends LongRunSolver {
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
  double operations(Generator chain, Context context) {
    return RefinedLu.COST * new GthSolver().operations(chain, context) + Costs.ofIteration(chain);
  }

  @Override
  public Stationary stationary(Generator chain, Context context) {
    return LuStationary.of(chain, context);
  }
}
