package dev.spn.solvers.regenerative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.Costs;
import dev.spn.solvers.chain.Envelope;
import dev.spn.solvers.chain.Levels;
import dev.spn.solvers.stationary.DirectStationary;
import dev.spn.solvers.stationary.IterativeStationary;
import dev.spn.solvers.stationary.Stationary;
import org.jspecify.annotations.Nullable;

/** Solves one irreducible chain again and again as its rates change, in the cheapest way. */
final class Distributions {
  private static final long MOST_ITERATIONS = 20_000;

  /** An iteration for every state's digits costs more than one for a measure, even started well. */
  private static final double ITERATION_MARKUP = 2;

  private final Context context;
  private final double directCost;
  private final @Nullable Levels levels;
  private boolean iterates;
  private @Nullable IterativeStationary last;

  Distributions(Generator chain, Context context) {
    this.context = context;
    double iteration = ITERATION_MARKUP * Costs.ofIteration(chain);
    double inOrder = new Envelope(chain).operations();
    Levels found =
        inOrder < 100.0 * chain.entries() || Levels.leastOperations(chain) > iteration
            ? null
            : Levels.of(chain);
    levels = found != null && found.operations() < inOrder ? found : null;
    directCost = levels == null ? inOrder : levels.operations();
    iterates = iteration < directCost;
  }

  /** Every probability, to about this relative error. */
  Stationary solve(Generator chain, double target) {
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
        ? new DirectStationary(chain, context)
        : DirectStationary.byLevels(chain, levels, context);
  }

  private Stationary iterate(Generator chain, double target) {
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
