package dev.spn.solvers.regenerative;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.StepContext;
import dev.spn.solvers.solver.StationaryStep;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Solves one irreducible chain again and again as its rates change. The solvers are asked for their
 * offers once, each solution starts from the last, and a solver that fails is not tried again.
 */
final class RepeatedStationary {
  private final Context context;
  private final Map<StationarySolver, Offer> offers = new HashMap<>();
  private @Nullable AnalysisException failure;
  private @Nullable StationaryVector last;

  RepeatedStationary(Context context) {
    this.context = context;
  }

  /** Every probability, to about this relative error. */
  StationaryVector solve(Generator chain, double target) {
    double tolerance = Math.max(1e-14, Math.min(target, context.options().tolerance()));
    Context round =
        new StepContext(context, context.options().toBuilder().tolerance(tolerance).build());
    last =
        StationaryStep.attempt(
            RegenerativeSolver.stationarySolver(context),
            solver -> offers.computeIfAbsent(solver, key -> solver.assess(chain, round)),
            solver -> solveWith(solver, chain, target, round),
            round);
    return last;
  }

  private StationaryVector solveWith(
      StationarySolver solver, Generator chain, double target, Context round) {
    // A solver that steps in for one that failed has to be affordable in every round.
    if (failure != null
        && offers.get(solver) instanceof Offer.Bid bid
        && bid.cost() > Costs.MAX_AUTO_COST / EquivalentRates.USUAL_ROUNDS) {
      throw failure;
    }
    try {
      StationaryVector vector = solver.stationary(chain, round);
      if (last == null || !vector.startFrom(last)) {
        vector.refine(null, target);
      }
      Refinement.ofEveryState(vector, target);
      return vector;
    } catch (AnalysisException e) {
      failure = e;
      offers.put(solver, new Offer.Refusal(e.problem()));
      throw e;
    }
  }
}
