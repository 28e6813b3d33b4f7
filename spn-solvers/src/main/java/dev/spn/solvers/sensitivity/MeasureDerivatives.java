package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.plugin.SolverSelector;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.measure.ChainProblem;
import dev.spn.solvers.measure.TransientMethod;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Differentiates each query on the net's chain, and the measures by the chain rule. Steady-state
 * queries take adjoint solutions, and transient ones take differences along the chain's derivative.
 * A named solver that has no method for a bare chain serves by {@link FiniteDifferences}.
 */
final class MeasureDerivatives {
  private final Net net;
  private final Ctmc ctmc;
  private final Context context;
  private final SolverSelector selector;
  private final @Nullable String named;
  private final List<Measure> measures;
  private final Map<Query, Measure> asMeasures = new HashMap<>();
  private final List<DerivativeMethod> methods = new ArrayList<>();
  private final Map<Query, List<Estimate>> values = new HashMap<>();
  private final Map<Measure, ChainRule> rules = new HashMap<>();

  MeasureDerivatives(Net net, List<Measure> measures, Context context) {
    this.net = net;
    this.context = context;
    this.measures = measures;
    ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
    selector = context.service(SolverSelector.class);
    named = context.options().solver().orElse(null);
    measures.forEach(
        measure -> measure.parts().forEach(part -> asMeasures.put(part.queries().get(0), part)));

    List<ChainProblem> problems = ChainProblem.of(measures);
    List<ChainProblem.Stationary> stationary =
        ChainProblem.select(ChainProblem.Stationary.class, problems);
    List<ChainProblem.Transient> ofTime =
        ChainProblem.select(ChainProblem.Transient.class, problems);
    add(
        stationary,
        StationarySolver.class,
        solver -> new AdjointMethod(solver, ctmc, stationary, context));
    add(
        ofTime,
        TransientMethod.class,
        method -> new TransientDerivatives(method, ctmc, ofTime, context));
  }

  /**
   * Has a solver chosen for some problems.
   *
   * @param ofChains the interface of the solvers that take such problems on a bare chain
   */
  private <S> void add(
      List<? extends ChainProblem> problems,
      Class<S> ofChains,
      Function<S, DerivativeMethod> method) {
    if (problems.isEmpty()) {
      return;
    }
    List<Measure> queries =
        problems.stream()
            .map(problem -> Objects.requireNonNull(asMeasures.get(problem.query())))
            .toList();
    DerivativeMethod chosen =
        selector.attempt(
            named,
            solver ->
                named != null || (ofChains.isInstance(solver) && keepsTinyResults(solver))
                    ? Costs.mostExpensive(
                        queries.stream().map(query -> selector.offer(solver, net, query)).toList())
                    : new Offer.OnRequest(),
            solver ->
                ofChains.isInstance(solver)
                    ? method.apply(ofChains.cast(solver))
                    : new FiniteDifferences(solver, ctmc, queries, context));
    methods.add(chosen);
    values.putAll(chosen.values());
  }

  /** Differences of a result near 1 are taken from its tiny complement. */
  private static boolean keepsTinyResults(Solver solver) {
    return !(solver instanceof TransientMethod method) || method.keepsTinyResults();
  }

  private ChainRule rule(Measure measure) {
    return rules.computeIfAbsent(measure, key -> new ChainRule(measure, values));
  }

  /** A measure's value at each of its times, or its only one. */
  List<Estimate> values(Measure measure) {
    return rule(measure).values();
  }

  /**
   * The derivative of each of those values; NaN where there is none.
   *
   * @param change what a unit of the parameter does to the chain
   */
  Map<Measure, List<Estimate>> by(Parameter parameter, ChainDerivative change) {
    Map<Query, List<Estimate>> ofQueries = new HashMap<>();
    methods.forEach(method -> ofQueries.putAll(method.derivatives(change, parameter.value())));
    Map<Measure, List<Estimate>> ofMeasures = new HashMap<>();
    for (Measure measure : measures) {
      ofMeasures.put(
          measure,
          rule(measure).derivatives(measure.expression().derivative(parameter), ofQueries));
    }
    return ofMeasures;
  }
}
