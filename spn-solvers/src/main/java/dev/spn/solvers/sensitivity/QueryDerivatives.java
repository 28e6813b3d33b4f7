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
import dev.spn.solvers.measure.SteadyStateGradients;
import dev.spn.solvers.measure.TransientMethod;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.solver.StationaryStep;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Differentiates each query on the net's chain, and the measures by the chain rule. Steady-state
 * queries take adjoint solutions, and transient ones take differences along the chain's derivative.
 */
final class QueryDerivatives implements MeasureDerivatives {
  private final Net net;
  private final Context context;
  private final List<Measure> measures;
  private final Map<Query, Measure> asMeasures = new HashMap<>();
  private final List<ChainProblem.Stationary> stationaryProblems;
  private final @Nullable SteadyStateGradients ofSteadyState;
  private final @Nullable TransientDerivatives ofTransients;
  private final Map<Query, List<Estimate>> values = new HashMap<>();
  private final Map<Measure, ChainRule> rules = new HashMap<>();

  QueryDerivatives(Net net, List<Measure> measures, Context context) {
    this.net = net;
    this.context = context;
    this.measures = measures;
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
    measures.forEach(
        measure -> measure.parts().forEach(part -> asMeasures.put(part.queries().get(0), part)));
    List<ChainProblem> problems = ChainProblem.of(measures);
    String named = context.options().solver().orElse(null);

    stationaryProblems = ChainProblem.select(ChainProblem.Stationary.class, problems);
    ofSteadyState =
        stationaryProblems.isEmpty()
            ? null
            : StationaryStep.attempt(
                named,
                solver -> offer(solver, stationaryProblems),
                solver -> new SteadyStateGradients(solver, ctmc, stationaryProblems, context),
                context);
    List<ChainProblem.Transient> transientProblems =
        ChainProblem.select(ChainProblem.Transient.class, problems);
    ofTransients =
        transientProblems.isEmpty()
            ? null
            : context
                .service(SolverSelector.class)
                .attempt(
                    named,
                    solver ->
                        solver instanceof TransientMethod
                            ? offer(solver, transientProblems)
                            : new Offer.Refusal("it solves no bare chain over time"),
                    solver ->
                        new TransientDerivatives(
                            (TransientMethod) solver, ctmc, transientProblems, context));

    if (ofSteadyState != null) {
      for (ChainProblem problem : stationaryProblems) {
        values.put(problem.query(), List.of(ofSteadyState.value(problem.query())));
      }
    }
    if (ofTransients != null) {
      values.putAll(ofTransients.values());
    }
  }

  /** Whether a solver has a method for the bare chain of each problem of these measures. */
  static boolean canUse(Solver solver, List<Measure> measures) {
    return ChainProblem.of(measures).stream()
        .allMatch(
            problem ->
                (problem instanceof ChainProblem.Stationary && solver instanceof StationarySolver)
                    || (problem instanceof ChainProblem.Transient
                        && solver instanceof TransientMethod));
  }

  private Offer offer(Solver solver, List<? extends ChainProblem> problems) {
    SolverSelector selector = context.service(SolverSelector.class);
    return Costs.dearest(
        problems.stream()
            .map(problem -> Objects.requireNonNull(asMeasures.get(problem.query())))
            .map(measure -> selector.offer(solver, net, measure))
            .toList());
  }

  private ChainRule rule(Measure measure) {
    return rules.computeIfAbsent(measure, key -> new ChainRule(measure, values));
  }

  @Override
  public List<Estimate> values(Measure measure) {
    return rule(measure).values();
  }

  @Override
  public Map<Measure, List<Estimate>> by(Parameter parameter, ChainDerivative change) {
    Map<Query, List<Estimate>> ofQueries = new HashMap<>();
    if (ofSteadyState != null) {
      for (ChainProblem problem : stationaryProblems) {
        ofQueries.put(problem.query(), List.of(ofSteadyState.derivative(problem.query(), change)));
      }
    }
    if (ofTransients != null) {
      ofQueries.putAll(ofTransients.derivatives(change, parameter.value()));
    }
    Map<Measure, List<Estimate>> ofMeasures = new HashMap<>();
    for (Measure measure : measures) {
      ofMeasures.put(
          measure,
          rule(measure).derivatives(measure.expression().derivative(parameter), ofQueries));
    }
    return ofMeasures;
  }
}
