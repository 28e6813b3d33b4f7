package dev.spn.sim.steadystate;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Place;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.net.Variable;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.reachability.BoundedReachability;
import dev.spn.sim.statistics.StationarityStatistics;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Tests whether the warm-up was long enough, so that the windows of a round lie in the steady
 * state. A <em>violation</em> shows that they do not, and no answer can be given. A <em>doubt</em>
 * is a sign that may not affect the measures, and ends in a warning.
 */
final class WarmUpDiagnosis {
  /** The probability of finding a trend in a stationary round, which only makes the runs longer. */
  private static final double FALSE_ALARM_RATE = 1e-4;

  private static final double WEAK_CORRELATION = 0.12;

  /** An outlier at the edge of a window gives less correlation, and a shift of level gives more. */
  private static final double STRONG_CORRELATION = 0.55;

  private static final int MIN_FIRINGS_PER_BRANCH = 25;

  final List<String> violations = new ArrayList<>();
  final List<String> doubts = new ArrayList<>();

  /** The places whose tokens grow in proportion to the time. */
  final List<Place> growing = new ArrayList<>();

  /** The queries whose batches are not yet independent. */
  final List<Query> correlated = new ArrayList<>();

  private final SimulationContext context;
  private final RunStatistics round;
  private final double criticalValue;

  /**
   * Tests the problems that are estimated rather than proved, and the state that they depend on.
   */
  WarmUpDiagnosis(
      SimulationContext context,
      RunStatistics round,
      List<SteadyStateRatio> problems,
      Predicate<SteadyStateRatio> isEstimated) {
    this.context = context;
    this.round = round;
    criticalValue =
        Math.sqrt(-2 * Math.log(FALSE_ALARM_RATE / (problems.size() + round.stateSamples.length)));
    for (int i = 0; i < problems.size(); i++) {
      if (isEstimated.test(problems.get(i))) {
        testOutput(problems.get(i), round.ratios[i]);
      }
    }
    if (round.diedInWindow > 0) {
      violations.add("some runs were still coming to a dead end");
    }
    testPlaces(problems);
    testVariables(problems);
  }

  /** Doubts a change that the runs had scheduled, but that the analysis of the formulas missed. */
  void checkScheduledChanges(TimeDependence time) {
    double predicted = time.lastChange(Double.POSITIVE_INFINITY);
    if (round.lateCrossing > 1.001 * predicted && !time.hasPeriodBeyond(round)) {
      doubts.add("a formula was yet to change, at time " + Names.brief(round.lateCrossing));
    }
  }

  /** Whether some transition fires less than once per window in which it is enabled. */
  boolean hasSlowTransition() {
    return round.firingsInWindows.hasSlowTransition();
  }

  /** Whether a transition that is enabled only during the warm-up fired in few runs, or in none. */
  boolean hasRareBranch() {
    return round.isRandom
        && round.firingsInRuns.firedFewerThan(MIN_FIRINGS_PER_BRANCH).stream()
            .anyMatch(t -> !round.firingsInWindows.wasEnabled(t));
  }

  /** Checks by reachability whether some run has yet to be absorbed in a closed class. */
  void checkClosedClasses() {
    if (round.finalMarkings.isEmpty()) {
      return;
    }
    BoundedReachability reachability =
        context.reachability().isComplete()
            ? context.reachability()
            : new BoundedReachability(context.compiled, round.finalMarkings.get(0));
    if (round.finalMarkings.stream().anyMatch(reachability::isTransient)) {
      String trap =
          reachability
              .closedMarking()
              .map(marking -> ", such as " + context.net.describe(marking))
              .orElse("");
      if (reachability.isExact()) {
        violations.add(
            "the net ends up among markings that it never leaves"
                + trap
                + ", and some runs had not come there");
      } else if (reachability.hasContinuousDelay()) {
        doubts.add(
            "if its delays allow, the net ends up among markings that it never leaves"
                + trap
                + ", and some runs had not come there");
      }
    }
  }

  private void testOutput(SteadyStateRatio problem, RunStatistics.RatioStatistics ratio) {
    for (StationarityStatistics samples : List.of(ratio.numerator, ratio.denominator)) {
      if (samples.varies(Math.min(1e-4, context.options.precision() / 100))) {
        if (samples.hasTrend(criticalValue) || samples.correlation() > STRONG_CORRELATION) {
          violations.add(problem.query() + " was still changing");
          return;
        }
        if (samples.correlation() > WEAK_CORRELATION && !correlated.contains(problem.query())) {
          correlated.add(problem.query());
        }
      }
    }
  }

  private void testPlaces(List<SteadyStateRatio> problems) {
    BitSet read = placesThatMatter(problems);
    List<String> unsettled = new ArrayList<>();
    boolean falling = false;
    for (Place place : context.net.places()) {
      StationarityStatistics samples = round.stateSamples[place.index()];
      if (read.get(place.index())
          && samples.varies(0)
          && (samples.hasTrend(criticalValue) || samples.correlation() > STRONG_CORRELATION)) {
        unsettled.add(place.toString());
        falling |= samples.hasTrend(criticalValue) && samples.late() < samples.early();
        double growthRate = (samples.late() - place.initialTokens()) / round.sampleTimes.late();
        double earlyGrowthRate =
            (samples.early() - place.initialTokens()) / round.sampleTimes.early();
        if (place.capacity().isEmpty()
            && samples.late() > Math.max(100, samples.early())
            && growthRate > 0.85 * earlyGrowthRate) {
          growing.add(place);
        }
      }
    }
    // Growth cannot last if it may be fed by a place that is running out.
    if (falling) {
      growing.clear();
    }
    if (!unsettled.isEmpty() && growing.isEmpty()) {
      doubts.add("the tokens in " + Names.some(unsettled) + " had not settled");
    }
  }

  /**
   * Doubts the drifting variables that some formula reads, since they may yet cross a threshold.
   */
  private void testVariables(List<SteadyStateRatio> problems) {
    if (context.net.variables().isEmpty()) {
      return;
    }
    Set<Variable> read = new LinkedHashSet<>();
    Deque<Variable> open = new ArrayDeque<>(allFormulas(problems).variables());
    while (!open.isEmpty()) {
      Variable variable = open.remove();
      if (read.add(variable)) {
        variable.equation().ifPresent(slope -> open.addAll(slope.variables()));
      }
    }
    List<String> unsettled = new ArrayList<>();
    for (Variable variable : read) {
      StationarityStatistics samples =
          round.stateSamples[context.net.places().size() + variable.index()];
      if (samples.varies(context.integrationError)
          && (samples.hasTrend(criticalValue) || samples.correlation() > STRONG_CORRELATION)) {
        unsettled.add(variable.toString());
      }
    }
    if (!unsettled.isEmpty()) {
      doubts.add("the value of " + Names.some(unsettled) + " had not settled");
    }
  }

  /** All places but pure counters, which only receive tokens and which no formula reads. */
  private BitSet placesThatMatter(List<SteadyStateRatio> problems) {
    BitSet read = new BitSet();
    for (Transition transition : context.net.transitions()) {
      Stream.concat(transition.inputs().stream(), transition.inhibitors().stream())
          .forEach(arc -> read.set(arc.place().index()));
    }
    context.net.places().stream()
        .filter(place -> place.capacity().isPresent())
        .forEach(place -> read.set(place.index()));
    read.or(allFormulas(problems).places());
    context
        .net
        .variables()
        .forEach(variable -> variable.equation().ifPresent(slope -> read.or(slope.places())));
    return read;
  }

  /**
   * The formulas of the net and of the problems, as one sum, so that shared lets are visited once.
   */
  private Expression allFormulas(List<SteadyStateRatio> problems) {
    List<Expression> formulas = new ArrayList<>();
    context.net.transitions().forEach(transition -> formulas.addAll(transition.expressions()));
    problems.forEach(problem -> problem.reward().ifPresent(formulas::add));
    return new Expression.Operation(Operator.ADD, formulas);
  }
}
