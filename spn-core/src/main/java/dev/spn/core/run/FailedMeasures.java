package dev.spn.core.run;

import dev.spn.api.net.Measure;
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
 * call at once, so this also says how to split them up to find those at fault.
 */
final class FailedMeasures {
  /** A failure that outlasts so many halvings is taken to be the net's, as a timeless trap is. */
  private static final int MOST_HALVINGS = 6;

  private final Map<String, RuntimeException> byName = new LinkedHashMap<>();
  private int halvings;

  void add(Measure measure, RuntimeException failure) {
    byName.putIfAbsent(measure.name(), failure);
  }

  /** Whether it failed, or a part of it did. */
  boolean contains(Measure measure) {
    return byName.containsKey(measure.name());
  }

  /** The failure that came first. */
  Optional<RuntimeException> first() {
    return byName.values().stream().findFirst();
  }

  /** Smaller groups to try in place of one that is undefined; none if all of it is at fault. */
  List<List<Measure>> split(List<Measure> group, RuntimeException failure) {
    if (group.size() == 1) {
      return List.of();
    }
    List<List<Measure>> groups = new ArrayList<>();
    List<Measure> others = new ArrayList<>();
    for (Measure measure : group) {
      if (isNamedBy(failure, measure)) {
        groups.add(List.of(measure));
      } else {
        others.add(measure);
      }
    }
    if (groups.isEmpty()) {
      int half = group.size() / 2;
      return failure instanceof AnalysisException && halvings++ < MOST_HALVINGS
          ? List.of(group.subList(0, half), group.subList(half, group.size()))
          : List.of();
    }
    if (!others.isEmpty()) {
      groups.add(others);
    }
    return groups;
  }

  /** A message about one query starts with that query, or with its reward. */
  private static boolean isNamedBy(RuntimeException failure, Measure measure) {
    String problem = problem(failure);
    return measure.queries().stream()
        .anyMatch(
            query ->
                problem.startsWith(query + " ")
                    || (!query.kind().countsFirings()
                        && problem.startsWith(query.reward() + " is ")));
  }

  /** Names the measures. The first failure is thrown, so only the others need their reason here. */
  void warn(boolean othersHaveValues, Consumer<String> warnings) {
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
