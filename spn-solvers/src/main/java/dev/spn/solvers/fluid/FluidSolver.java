package dev.spn.solvers.fluid;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.solvers.measure.ChainProblem;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The fluid approximation: mean markings and throughputs of an exponential net with many tokens, at
 * a time or in the steady state. It gives the limit of ever more tokens, with no bound on how far
 * the net is from that.
 */
public final class FluidSolver implements Solver {
  @Override
  public String name() {
    return "fluid";
  }

  @Override
  public String description() {
    return "approximate mean markings and flows, by differential equations; for very many tokens";
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    if (context.options().solver().isEmpty()) {
      return new Offer.OnRequest();
    }
    CompiledNet compiled = context.service(NetCompiler.class).compile(net);
    Set<Expression> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    return whyNot(measure, context, seen)
        .or(compiled::whyNotMarkovian)
        .or(
            () ->
                net.transitions().stream()
                    .flatMap(
                        transition ->
                            whyNot(transition, compiled, seen)
                                .map(why -> transition + " " + why)
                                .stream())
                    .findFirst())
        .<Offer>map(Offer.Refusal::new)
        .orElse(new Offer.OnRequest());
  }

  private static Optional<String> whyNot(Measure measure, Context context, Set<Expression> seen) {
    if (context.options().certify()) {
      return Optional.of("an approximation is no proof, as --certify asks");
    }
    if (measure.asksForProbabilities()) {
      return Optional.of("a relaxed net has amounts and flows, but no probabilities");
    }
    for (Query query : measure.queries()) {
      ChainProblem problem = ChainProblem.of(query);
      if (!(problem instanceof ChainProblem.SteadyStateMean
          || problem instanceof ChainProblem.TransientMean)) {
        return Optional.of(
            "a relaxed net has amounts and flows, but no chance of failure, as "
                + query.kind()
                + " needs");
      }
      if (!query.kind().countsFirings()) {
        Optional<String> why =
            query.reward().readsTime()
                ? Optional.of(query + " depends on the time")
                : Discontinuities.first(query.reward(), seen)
                    .map(
                        step ->
                            "the mean of "
                                + step
                                + " takes the probabilities of whole tokens, which a relaxed net"
                                + " does not have");
        if (why.isPresent()) {
          return why;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<String> whyNot(
      Transition transition, CompiledNet compiled, Set<Expression> seen) {
    if (transition.isImmediate()) {
      return Optional.of("is immediate, so it has no finite flow; give it a high rate");
    }
    if (!transition.inhibitors().isEmpty()) {
      return Optional.of(
          "has an inhibitor arc, which would switch its flow on and off without end");
    }
    if (transition.guard().filter(guard -> guard.constantValue().isEmpty()).isPresent()) {
      return Optional.of("has a guard, which would switch its flow on and off without end");
    }
    if (Stream.concat(transition.inputs().stream(), transition.outputs().stream())
        .anyMatch(arc -> arc.fixedWeight().isEmpty())) {
      return Optional.of(
          "has an arc whose weight depends on the marking, so it moves no small amounts");
    }
    return Discontinuities.first(compiled.rate(transition).orElseThrow(), seen)
        .map(step -> "has a rate that jumps with " + step);
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    List<Query> queries =
        measures.stream().flatMap(measure -> measure.queries().stream()).distinct().toList();
    DormandPrinceTrajectory path =
        new DormandPrinceTrajectory(
            new FluidEquations(context.service(NetCompiler.class).compile(net), queries), context);
    Map<Double, double[]> values = new TreeMap<>();
    queries.forEach(
        query -> times(query).forEach(time -> values.put(time, new double[queries.size()])));
    values.forEach(
        (time, row) -> {
          path.advanceTo(time);
          double[] rewards = path.rewards();
          Arrays.setAll(
              row,
              i ->
                  switch (FluidEquations.accumulation(queries.get(i))) {
                    case INSTANT -> rewards[i];
                    case INTEGRAL -> path.integral(i);
                    case TIME_AVERAGE -> time > 0 ? path.integral(i) / time : rewards[i];
                  });
          for (int i = 0; i < row.length; i++) {
            if (!Double.isFinite(row[i]) && times(queries.get(i)).contains(time)) {
              throw new AnalysisException(
                  AnalysisException.Reason.UNDEFINED,
                  queries.get(i) + " has no finite value in the relaxed net",
                  "look for a division by an empty place");
            }
          }
        });
    Map<Query, List<Estimate>> estimates = new HashMap<>();
    for (int i = 0; i < queries.size(); i++) {
      int column = i;
      estimates.put(
          queries.get(i),
          times(queries.get(i)).stream()
              .map(
                  time ->
                      Estimate.within(
                          Objects.requireNonNull(values.get(time))[column],
                          0,
                          Accuracy.APPROXIMATION))
              .toList());
    }
    return Solution.of(
        measures.stream()
            .map(measure -> measure.answer(query -> Objects.requireNonNull(estimates.get(query))))
            .toList());
  }

  private static List<Double> times(Query query) {
    return ChainProblem.of(query) instanceof ChainProblem.SteadyStateMean
        ? List.of(Double.POSITIVE_INFINITY)
        : query.times();
  }
}
