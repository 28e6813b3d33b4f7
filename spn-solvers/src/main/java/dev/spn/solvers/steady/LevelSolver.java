package dev.spn.solvers.steady;

import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.Costs;
import dev.spn.solvers.chain.Levels;
import dev.spn.solvers.chain.Memo;
import dev.spn.solvers.stationary.DirectStationary;
import dev.spn.solvers.stationary.Stationary;

/** Elimination level by level, for chains whose generator can be made block tridiagonal. */
public final class LevelSolver extends LongRunSolver {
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
  double operations(Generator chain, Context context) {
    // Where iteration must be the cheaper, even the search for the levels would be wasted.
    return Levels.leastOperations(chain) > Costs.ofIteration(chain)
        ? 1.5 * new GthSolver().operations(chain, context)
        : levels(chain, context).operations() + ORDERING * chain.entries();
  }

  @Override
  public Stationary stationary(Generator chain, Context context) {
    return DirectStationary.byLevels(chain, levels(chain, context), context);
  }

  private static Levels levels(Generator chain, Context context) {
    return context.service(Memo.class).get(Levels.class, chain, () -> Levels.of(chain));
  }
}
