package dev.spn.solvers.regenerative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.gth.Envelope;
import dev.spn.solvers.markov.gth.GthStationary;
import dev.spn.solvers.markov.gth.LevelOrdering;
import dev.spn.solvers.markov.gth.LevelReduction;
import dev.spn.solvers.markov.iterative.IterativeStationary;
import dev.spn.solvers.runtime.Costs;
import org.jspecify.annotations.Nullable;

/** Solves one irreducible chain again and again as its rates change, in the cheapest way. */
final class Distributions {
  private static final long MOST_ITERATIONS = 20_000;

  /** An iteration for every state's digits costs more than one for a measure, even started well. */
  private static final double ITERATION_MARKUP = 2;

  private final Context context;
  private final double directCost;
  private final @Nullable LevelOrdering levels;
  private boolean iterates;
  private @Nullable IterativeStationary last;

  Distributions(Generator chain, Context context) {
    this.context = context;
    double iteration = ITERATION_MARKUP * Costs.ofIteration(chain);
    double inOrder = new Envelope(chain).operations();
    LevelOrdering found =
        inOrder < 100.0 * chain.entries() || LevelOrdering.leastOperations(chain) > iteration
            ? null
            : LevelOrdering.of(chain);
    levels = found != null && found.operations() < inOrder ? found : null;
    directCost = levels == null ? inOrder : levels.operations();
    iterates = iteration < directCost;
  }

  /** Every probability, to about this relative error. */
  StationaryVector solve(Generator chain, double target) {
    if (iterates) {
      try {
        return iterate(chain, target);
      } catch (AnalysisException e) {
        if (e.reason() != AnalysisException.Reason.METHOD_FAILED
            || directCost > Costs.MOST_UNASKED / EquivalentRates.USUAL_ROUNDS) {
          throw e;
        }
        iterates = false;
      }
    }
    return levels == null
        ? new GthStationary(chain, context)
        : LevelReduction.solve(chain, levels, context);
  }

  private StationaryVector iterate(Generator chain, double target) {
    IterativeStationary next = new IterativeStationary(chain, context, MOST_ITERATIONS);
    if (last == null) {
      next.refine(null, target);
    } else {
      next.startFrom(last);
    }
    last = next;
    next.refineEveryState(target);
    return next;
  }
}
