package dev.spn.core.behaviour;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.Names;
import dev.spn.core.behaviour.PartialReachabilityGraph.Edge;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Finds conditions that fail only in vanishing markings, which no measure sees. */
public final class VanishingFailures {
  /** The limit on the search if the answer shows no failure, so that a warning is likely. */
  private static final int MANY_MARKINGS = 50_000;

  /** The limit if the answer does not tell whether there are failures. */
  private static final int FEW_MARKINGS = 2048;

  /** Where formulas read the time, the markings are searched as they are at each of these. */
  private static final List<Double> TIMES = List.of(0.0, 1.0, 1e3, 1e6, 1e9);

  private final CompiledNet compiled;
  private final Net net;
  private final Consumer<String> warnings;
  private final Set<Expression> examined = new HashSet<>();

  /** Checks measures of this net, and gives each warning to the consumer. */
  public VanishingFailures(CompiledNet compiled, Consumer<String> warnings) {
    this.compiled = compiled;
    this.warnings = warnings;
    net = compiled.net();
  }

  /**
   * Warns if a measure's {@code up} condition fails only in vanishing markings. Nothing is searched
   * if the answer shows that failures do count.
   *
   * @param answer absent if the measure has no value, and an empty list if that is not known
   */
  public void check(Measure measure, Optional<List<Estimate>> answer) {
    List<Query> queries =
        measure.queries().stream().filter(query -> query.kind().watchesFailures()).toList();
    if (queries.isEmpty() || net.transitions().stream().noneMatch(Transition::isImmediate)) {
      return;
    }
    boolean isOnlyAboutFailures = queries.size() == measure.queries().size();
    boolean showsNoFailure =
        answer.isEmpty()
            || (isOnlyAboutFailures
                && values(answer.get())
                    .equals(
                        values(measure.answer(VanishingFailures::withoutFailures).estimates())));
    if (showsNoFailure || measure.queries().size() > 1 || answer.orElseThrow().isEmpty()) {
      queries.forEach(query -> check(query.reward(), showsNoFailure));
    }
  }

  private static List<Double> values(List<Estimate> answer) {
    return answer.stream().map(each -> each.value() + 0.0).toList();
  }

  /** A query's values if nothing ever fails. */
  private static List<Estimate> withoutFailures(Query query) {
    double value =
        switch (query.kind()) {
          case RELIABILITY -> 1;
          case UNRELIABILITY -> 0;
          case MTTF, MUT, MDT, MTBF -> Double.POSITIVE_INFINITY;
          case STEADY,
              THROUGHPUT,
              AT,
              ACCUMULATED,
              AVERAGE,
              FIRINGS,
              MEAN,
              VARIANCE,
              CDF,
              TAIL,
              QUANTILE,
              DISTRIBUTION,
              UNTIL ->
              throw new IllegalArgumentException(query + " is not about failures");
        };
    return Collections.nCopies(Math.max(1, query.times().size()), Estimate.exact(value));
  }

  /**
   * Searches for a tangible marking that is down. An incomplete search that finds none leads to a
   * warning only if the answer shows no failure either.
   */
  private void check(Expression up, boolean showsNoFailure) {
    boolean readsTime = up.readsTime() || readsTime(net);
    if ((readsTime && !showsNoFailure) || examined.contains(up)) {
      return;
    }
    CompiledNet.Evaluator evaluator = compiled.newEvaluator(List.of(up));
    double[] value = new double[1];
    Set<Integer> restoring = new TreeSet<>();
    for (double time : readsTime ? TIMES : List.of(0.0)) {
      Predicate<int[]> isDown =
          marking -> {
            evaluator.evaluate(marking, time, value);
            return value[0] == 0;
          };
      FiringRule rule = compiled.newRule();
      rule.setTime(time);
      int most = showsNoFailure && !readsTime ? MANY_MARKINGS : FEW_MARKINGS;
      PartialReachabilityGraph graph =
          new PartialReachabilityGraph(
              rule, net.transitions().size(), net.initialMarking(), most, isDown);
      if (!graph.isComplete() && !graph.wasStopped() && !showsNoFailure) {
        return;
      }
      examined.add(up);
      if (graph.wasStopped()) {
        return;
      }
      // A net that is down until its first immediate firings have set it up has not failed.
      for (Edge edge : graph.edges) {
        if (edge.target().isVanishing
            && isDown.test(edge.target().marking)
            && !isDown.test(edge.source().marking)) {
          edge.target().out.forEach(next -> restoring.add(next.transition()));
        }
      }
    }
    if (!restoring.isEmpty()) {
      warn(up, restoring.stream().map(t -> net.transitions().get(t).toString()).toList());
    }
  }

  private void warn(Expression up, List<String> immediates) {
    warnings.accept(
        up
            + " fails only in vanishing markings, which measures do not see, so the system counts"
            + " as never failing; give "
            + Names.some(immediates)
            + " a delay in place of `immediate`, or count these failures with firings("
            + immediates.get(0)
            + ", t)");
  }

  static boolean readsTime(Net net) {
    return net.transitions().stream()
        .flatMap(transition -> transition.expressions().stream())
        .anyMatch(Expression::readsTime);
  }
}
