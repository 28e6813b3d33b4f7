package dev.spn.solvers.regenerative;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.iterative.IterativeStationary;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.StepContext;
import dev.spn.solvers.solver.IterativeSolver;
import dev.spn.solvers.solver.StationaryStep;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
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
  private double @Nullable [] guess;

  RepeatedStationary(Context context) {
    this.context = context;
  }

  /** Whether the chain would be solved by iteration. */
  boolean iterates(Generator chain) {
    return attempt(chain, new StepContext(context), solver -> solver instanceof IterativeSolver);
  }

  /** Has the next solution start from this distribution, which is nearly stationary. */
  void startNextFrom(double[] distribution) {
    guess = distribution;
  }

  /** Has the next solution start from nothing, so that it finds out how slowly the chain mixes. */
  void forget() {
    last = null;
  }

  /** Every probability, to about this relative error. */
  StationaryVector solve(Generator chain, double target) {
    double tolerance = Math.max(1e-14, Math.min(target, context.options().tolerance()));
    Context round =
        new StepContext(context, context.options().toBuilder().tolerance(tolerance).build());
    last = attempt(chain, round, solver -> solveWith(solver, chain, target, round));
    return last;
  }

  private <T> T attempt(Generator chain, Context round, Function<StationarySolver, T> work) {
    return StationaryStep.attempt(
        RegenerativeSolver.stationarySolver(context),
        solver -> offers.computeIfAbsent(solver, key -> solver.assess(chain, round)),
        work,
        round);
  }

  private StationaryVector solveWith(
      StationarySolver solver, Generator chain, double target, Context round) {
    // A solver that steps in for one that failed has to be affordable in every round.
    if (failure != null
        && offers.get(solver) instanceof Offer.Bid bid
        && bid.cost() > Costs.MAX_AUTO_COST / EquivalentRates.USUAL_ROUNDS) {
      throw failure;
    }
    double[] near = guess;
    guess = null;
    try {
      StationaryVector vector = solver.stationary(chain, round);
      boolean hasStart = last != null && vector.startFrom(last);
      if (near != null && vector instanceof IterativeStationary iteration) {
        iteration.startFrom(near);
      } else if (!hasStart) {
        vector.refine(null, target);
      }
      Refinement.ofEveryState(vector, target);
      return vector;
    } catch (AnalysisException e) {
      if (near != null && e.reason() == AnalysisException.Reason.METHOD_FAILED) {
        // The guess may be at fault, and not the solver.
        forget();
        return solveWith(solver, chain, target, round);
      }
      failure = e;
      offers.put(solver, new Offer.Refusal(e.problem()));
      throw e;
    }
  }
}
