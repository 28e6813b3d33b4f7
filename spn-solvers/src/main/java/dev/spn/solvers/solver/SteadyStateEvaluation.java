package dev.spn.solvers.solver;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.plugin.SteadyStateEvaluator;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.measure.ChainProblem;
import dev.spn.solvers.measure.IrreducibleChains;
import dev.spn.solvers.measure.SteadyStateMeasures;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Computes steady-state measures and the MTTF for every {@link StationarySolver}, ours and others'.
 */
public final class SteadyStateEvaluation implements SteadyStateEvaluator {
  /** Offers the service to the other modules. */
  public static final class Provider implements ServiceProvider<SteadyStateEvaluator> {
    @Override
    public Class<SteadyStateEvaluator> type() {
      return SteadyStateEvaluator.class;
    }

    @Override
    public SteadyStateEvaluator create(Context context) {
      return new SteadyStateEvaluation();
    }
  }

  private SteadyStateEvaluation() {}

  @Override
  public Offer assess(StationarySolver solver, Net net, Measure measure, Context context) {
    return offer(solver, chain -> solver.assess(chain, context), net, measure, context);
  }

  /** A solver's offer for a measure, from these offers for irreducible chains. */
  static Offer offer(
      Solver solver, Function<Generator, Offer> offers, Net net, Measure measure, Context context) {
    Optional<Offer> refusal = ChainProblem.refusal(net, measure, context);
    if (refusal.isPresent()) {
      return refusal.get();
    }
    if (!ChainProblem.allAre(ChainProblem.Stationary.class, measure)) {
      return new Offer.Refusal("only long-run measures and mttf are computed, none with a time");
    }
    return new IrreducibleChains(context.service(StateSpaceBuilder.class).ctmc(net), context)
        .offer(
            ChainProblem.select(ChainProblem.Stationary.class, ChainProblem.of(List.of(measure))),
            solver,
            offers);
  }

  @Override
  public Solution solve(StationarySolver solver, Net net, List<Measure> measures, Context context) {
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
    return new SteadyStateMeasures(solver, ctmc, measures, context).solve();
  }
}
