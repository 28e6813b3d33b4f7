package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.gth.LevelOrdering;
import dev.spn.solvers.markov.gth.LevelReduction;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;

/** Elimination level by level, for chains whose generator can be made block tridiagonal. */
public final class LevelSolver implements StationarySolver {
  /** Finding the levels and renumbering the states, for each entry. */
  private static final double ORDERING = 5 * Costs.ENTRY;

  @Override
  public String name() {
    return "levels";
  }

  @Override
  public String description() {
    return "long-run measures and mttf, by block-tridiagonal elimination; for chains of many"
        + " levels";
  }

  @Override
  public Offer assess(Generator chain, Context context) {
    return Costs.offer(operations(chain, context));
  }

  private static double operations(Generator chain, Context context) {
    // Where iteration must be the cheaper, even the search for the levels would be wasted.
    return LevelOrdering.leastOperations(chain) > Costs.ofIteration(chain)
        ? 1.5 * GthSolver.operations(chain, context)
        : levels(chain, context).operations() + ORDERING * chain.entries();
  }

  @Override
  public StationaryVector stationary(Generator chain, Context context) {
    return LevelReduction.solve(chain, levels(chain, context), context);
  }

  private static LevelOrdering levels(Generator chain, Context context) {
    return context
        .service(RunCache.class)
        .get(LevelOrdering.class, chain, () -> LevelOrdering.of(chain));
  }
}
