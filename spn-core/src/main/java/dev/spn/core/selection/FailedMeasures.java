package dev.spn.core.selection;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The measures that have no value, each with its failure. A solver fails for all the measures of a
 * call at once, so this also finds those at fault.
 */
public final class FailedMeasures {
  /**
   * Limits the bisection. A failure that persists through so many splits is taken to be the whole
   * net's, as a timeless trap is.
   */
  private static final int MAX_HALVINGS = 6;

  private final Map<String, RuntimeException> byName = new LinkedHashMap<>();
  private int halvings;

  /** Records a measure's failure, unless it has one already. */
  public void add(Measure measure, RuntimeException failure) {
    byName.putIfAbsent(measure.name(), failure);
  }

  /** Whether it failed, or a part of it did. */
  public boolean contains(Measure measure) {
    return byName.containsKey(measure.name());
  }

  /** The failure that came first. */
  public Optional<RuntimeException> first() {
    return byName.values().stream().findFirst();
  }

  /** The measures that a failure is about, as far as its message tells. */
  static List<Measure> atFault(List<Measure> group, RuntimeException failure) {
    String problem = problem(failure);
    return group.stream()
        .filter(measure -> measure.queries().stream().anyMatch(query -> isAbout(problem, query)))
        .toList();
  }

  /**
   * A message about one query starts with that query, or with its reward. One about the net's
   * steady state, or about a loop that stops the time, is about every long-run query.
   */
  private static boolean isAbout(String problem, Query query) {
    return problem.startsWith(query + " ")
        || query.operands().stream()
            .anyMatch(
                operand ->
                    !operand.kind().countsFirings()
                        && problem.startsWith(operand.reward() + " is "))
        || (rulesOutSteadyState(problem) && query.isSteadyState());
  }

  private static boolean rulesOutSteadyState(String problem) {
    return problem.startsWith("a zero-time loop")
        || (problem.startsWith("the net ") && problem.contains(" steady state"));
  }

  /**
   * Bisects a group in which some measure is undefined, so that the others can be solved without
   * it. It is empty for any other failure.
   */
  List<List<Measure>> halves(List<Measure> group, RuntimeException failure) {
    int half = group.size() / 2;
    return half > 0
            && failure instanceof AnalysisException analysis
            && analysis.reason() == AnalysisException.Reason.UNDEFINED
            && halvings++ < MAX_HALVINGS
        ? List.of(group.subList(0, half), group.subList(half, group.size()))
        : List.of();
  }

  /**
   * Warns of each measure that has no value. The first failure is thrown, so its reason is not
   * repeated.
   */
  public void warn(boolean othersHaveValues, Consumer<String> warnings) {
    Map<String, List<String>> byProblem = new LinkedHashMap<>();
    byName.forEach(
        (name, failure) ->
            byProblem.computeIfAbsent(problem(failure), key -> new ArrayList<>()).add(name));
    String thrown = first().map(FailedMeasures::problem).orElse("");
    byProblem.forEach(
        (problem, names) -> {
          if (!problem.equals(thrown)) {
            warnings.accept("there is no value for " + Names.some(names) + ": " + problem);
          } else if (othersHaveValues) {
            warnings.accept("there is no value for " + Names.some(names));
          }
        });
  }

  private static String problem(RuntimeException failure) {
    return failure instanceof ModelException faults
        ? faults.problems().get(0).message()
        : ((AnalysisException) failure).problem();
  }
}
