package dev.spn.core.run;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateProbabilities;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives each measure to the solver with the cheapest bid, and to the next if that method fails.
 * Measures that go to one solver go in one call. It then holds the answers to the tolerance.
 */
public final class Solving {
  private static final int MOST_NAMED = 5;

  private final Catalogue catalogue;
  private final Run run;
  private final Net net;
  private final List<Measure> measures;
  private final Map<Measure, Answer> answers = new HashMap<>();
  private final Map<Measure, String> answeredBy = new HashMap<>();
  private final List<String> failures = new ArrayList<>();
  private @Nullable StateProbabilities probabilities;

  private record Solved(
      @Override Net net,
      @Override Map<String, Answer> answers,
      @Override Map<String, String> solvers,
      @Override Optional<StateCounts> states,
      @Override Optional<StateProbabilities> probabilities,
      @Override List<String> warnings,
      @Override Map<String, Double> seconds)
      implements Results {}

  /** One attempt at a net's measures. */
  public Solving(Catalogue catalogue, Run run, Net net) {
    this.catalogue = catalogue;
    this.run = run;
    this.net = net;
    this.measures = net.measures().isEmpty() ? net.defaultMeasures() : net.measures();
  }

  /** Answers every measure, or throws. */
  public Results solve() {
    warnOfAssumedTiming();
    Map<String, Answer> byName = run.logbook().timed("solve", this::answerAll);
    Map<String, String> solvers = new LinkedHashMap<>();
    for (Measure measure : measures) {
      solvers.put(measure.name(), answeredBy.get(measure));
    }
    return new Solved(
        net,
        Collections.unmodifiableMap(byName),
        Collections.unmodifiableMap(solvers),
        run.logbook().counts(),
        Optional.ofNullable(probabilities),
        run.warnings(),
        run.seconds());
  }

  private Map<String, Answer> answerAll() {
    Map<Measure, List<Solver>> open = new SolverChoice(catalogue, run).candidates(net, measures);
    while (!open.isEmpty()) {
      Solver solver = open.values().iterator().next().get(0);
      List<Measure> group = new ArrayList<>();
      open.forEach(
          (measure, candidates) -> {
            if (candidates.get(0).equals(solver)) {
              group.add(measure);
            }
          });
      try {
        accept(solver, group, solver.solve(net, group, run));
        group.forEach(open::remove);
      } catch (AnalysisException e) {
        moveOn(solver, e, open);
      }
    }
    if (run.options().probabilities() && probabilities == null) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "the solver gives no state probabilities",
          "choose another with --solver, or leave out --probabilities");
    }
    Map<String, Answer> byName = new LinkedHashMap<>();
    for (Measure measure : measures) {
      byName.put(measure.name(), answers.get(measure));
    }
    warnOfWideBounds(byName);
    return byName;
  }

  private void moveOn(Solver failed, AnalysisException failure, Map<Measure, List<Solver>> open) {
    if (failure.reason() != AnalysisException.Reason.METHOD_FAILED) {
      throw failure;
    }
    failures.add(failed.name() + ": " + failure.problem());
    for (List<Solver> candidates : open.values()) {
      candidates.remove(failed);
      if (candidates.isEmpty()) {
        throw failures.size() == 1
            ? failure
            : new AnalysisException(
                failure.reason(),
                "no solver reached an answer that it can vouch for\n  "
                    + String.join("\n  ", failures),
                "make the model smaller, or study its parts apart");
      }
    }
  }

  private void accept(Solver solver, List<Measure> group, Solution solution) {
    if (solution.answers().size() != group.size()) {
      throw new IllegalStateException(
          "the solver " + solver.name() + " did not answer each measure once");
    }
    for (int i = 0; i < group.size(); i++) {
      Measure measure = group.get(i);
      Answer answer = solution.answers().get(i);
      for (Estimate estimate : answer.estimates()) {
        if (Double.isNaN(estimate.value()) || Double.isNaN(estimate.error())) {
          throw new AnalysisException(
              AnalysisException.Reason.UNDEFINED,
              "the measure "
                  + Names.quote(measure.name())
                  + " is not a number, as "
                  + solver.name()
                  + " computes it",
              "look for 0/0, or the log or root of a negative number, in "
                  + measure.expression()
                  + (measures.size() > 1 ? ", or name the other measures with -m" : ""));
        }
      }
      answers.put(measure, answer);
      answeredBy.put(measure, solver.name());
    }
    if (run.options().probabilities() && probabilities == null) {
      probabilities = solution.probabilities().orElse(null);
    }
  }

  private void warnOfWideBounds(Map<String, Answer> byName) {
    List<String> wide = new ArrayList<>();
    byName.forEach(
        (name, answer) -> {
          for (Estimate estimate : answer.estimates()) {
            boolean numerical = estimate.accuracy().compareTo(Accuracy.ESTIMATED) <= 0;
            if (numerical && estimate.relativeError() > run.options().tolerance()) {
              wide.add(String.format(Locale.ROOT, "%s (+/- %.1e)", name, estimate.error()));
              return;
            }
          }
        });
    if (!wide.isEmpty()) {
      run.warn(
          "the relative tolerance of "
              + Names.number(run.options().tolerance())
              + " was not reached, so the bounds are wider for "
              + some(wide));
    }
  }

  private void warnOfAssumedTiming() {
    List<String> untimed = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      if (!transition.isImmediate() && transition.delay().orElseThrow().assumed()) {
        untimed.add(transition.toString());
      }
    }
    if (!untimed.isEmpty()) {
      run.warn("the model gives no timing for " + some(untimed) + ", so exp(1) is assumed");
    }
  }

  /** The first few of a list that may be long. */
  static String some(List<String> names) {
    String shown = String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())));
    return names.size() > MOST_NAMED
        ? shown + " and " + (names.size() - MOST_NAMED) + " more"
        : shown;
  }
}
