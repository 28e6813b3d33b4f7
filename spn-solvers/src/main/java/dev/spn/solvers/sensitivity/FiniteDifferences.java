package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.runtime.StepContext;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Derivatives from any solver that works on the net's chain, by central differences along the
 * derivative of that chain. The rates and rewards move in straight lines, so no step can cross a
 * corner of a formula. It takes six solutions for each parameter, and loses about three digits.
 */
final class FiniteDifferences implements DerivativeMethod {
  private static final double TOLERANCE = 1e-13;

  private final Solver solver;
  private final Net net;
  private final List<Measure> queries;
  private final Context context;
  private final Map<Query, List<Estimate>> values;

  /** For measures that are one query each. */
  FiniteDifferences(Solver solver, Ctmc ctmc, List<Measure> queries, Context context) {
    this.solver = solver;
    this.net = ctmc.states().net();
    this.queries = queries;
    this.context = context;
    values = solve(ctmc, context.options());
  }

  private Map<Query, List<Estimate>> solve(Ctmc ctmc, Options options) {
    SubstitutedChain substituted =
        new SubstitutedChain(ctmc, new StepContext(context, options), this::unsuited);
    List<Answer> answers = solver.solve(net, queries, substituted).answers();
    Map<Query, List<Estimate>> estimates = new HashMap<>();
    for (int i = 0; i < answers.size(); i++) {
      estimates.put(queries.get(i).queries().get(0), answers.get(i).estimates());
    }
    if (!substituted.wasRead()
        || estimates.values().stream()
            .flatMap(List::stream)
            .anyMatch(value -> value.accuracy().compareTo(Accuracy.ESTIMATED) > 0)) {
      throw unsuited();
    }
    return estimates;
  }

  private AnalysisException unsuited() {
    return new AnalysisException(
        AnalysisException.Reason.UNSUPPORTED,
        solver.name()
            + " cannot give derivatives: that takes numerical error bounds, from the rates and"
            + " rewards of the Markov chain alone",
        "leave out --solver");
  }

  @Override
  public Map<Query, List<Estimate>> values() {
    return values;
  }

  @Override
  public Map<Query, List<Estimate>> derivatives(ChainDerivative change, double parameter) {
    double step = RichardsonExtrapolation.step(change.maxLogDerivative(), parameter);
    Options options = context.options().toBuilder().tolerance(TOLERANCE).build();
    List<Map<Query, List<Estimate>>> nearby =
        RichardsonExtrapolation.MULTIPLES.stream()
            .map(multiple -> solve(change.perturbed(multiple * step), options))
            .toList();
    Map<Query, List<Estimate>> derivatives = new HashMap<>();
    values.forEach(
        (query, points) ->
            derivatives.put(
                query,
                IntStream.range(0, points.size())
                    .mapToObj(point -> derivative(nearby, query, point, step))
                    .toList()));
    return derivatives;
  }

  /** An infinite value stays so, since the chain keeps its edges. */
  private static Estimate derivative(
      List<Map<Query, List<Estimate>>> nearby, Query query, int point, double step) {
    List<Estimate> values =
        nearby.stream()
            .map(solution -> Objects.requireNonNull(solution.get(query)).get(point))
            .toList();
    return values.stream().allMatch(value -> Double.isInfinite(value.value()))
        ? Estimate.exact(0)
        : RichardsonExtrapolation.derivative(values, step);
  }
}
