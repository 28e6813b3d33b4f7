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
 * Whether the windows of a round lie in the long run. A <em>flaw</em> shows that they do not, so
 * there is no answer. A <em>doubt</em> is a sign that may not touch the measures, and ends in a
 * warning.
 */
final class WarmUpDiagnosis {
  /** The chance that a settled round is taken to have a trend, which only makes the runs longer. */
  private static final double FALSE_ALARM = 1e-4;

  private static final double SOME_CORRELATION = 0.12;

  /** Above what one outlier at the edge of a window gives, and below what a step gives. */
  private static final double STRONG_CORRELATION = 0.55;

  private static final int FEWEST_FIRINGS_OF_A_BRANCH = 25;

  final List<String> flaws = new ArrayList<>();
  final List<String> doubts = new ArrayList<>();

  /** The places whose tokens grow in proportion to the time. */
  final List<Place> growing = new ArrayList<>();

  /** The queries whose batches are not yet independent. */
  final List<Query> correlated = new ArrayList<>();

  private final SimulationContext lab;
  private final RunStatistics round;
  private final double errors;

  /** It judges the queries that are open, of all those that the round has. */
  WarmUpDiagnosis(
      SimulationContext lab,
      RunStatistics round,
      List<SteadyStateRatio> problems,
      Predicate<SteadyStateRatio> isOpen) {
    this.lab = lab;
    this.round = round;
    errors = Math.sqrt(-2 * Math.log(FALSE_ALARM / (problems.size() + round.places.length)));
    for (int i = 0; i < problems.size(); i++) {
      if (isOpen.test(problems.get(i))) {
        judge(problems.get(i), round.series[i]);
      }
    }
    if (round.died > 0) {
      flaws.add("some runs were still coming to a dead end");
    }
    judgePlaces(problems);
    judgeVariables(problems);
  }

  /** Doubts a change that the runs had scheduled, but that the formulas alone did not foretell. */
  void lookForCrossings(TimeDependence time) {
    double foreseen = time.lastChange(Double.POSITIVE_INFINITY);
    if (round.lateCrossing > 1.001 * foreseen && !time.hasPeriodBeyond(round)) {
      doubts.add("a formula was yet to change, at time " + Names.brief(round.lateCrossing));
    }
  }

  /** Whether some transition is too slow for windows of this length. */
  boolean hasSlowTransition() {
    return round.inWindows.hasSlow();
  }

  /** Whether there is a choice during the warm-up that few runs, or none, have taken. */
  boolean hasRareBranch() {
    return round.random
        && round.inAll.rarerThan(FEWEST_FIRINGS_OF_A_BRANCH).stream()
            .anyMatch(t -> !round.inWindows.wasEnabled(t));
  }

  /** Looks ahead from the ends of the runs, for a closed class that they have yet to fall into. */
  void lookForTraps() {
    if (round.ends.isEmpty()) {
      return;
    }
    BoundedReachability outlook =
        lab.outlook().isComplete()
            ? lab.outlook()
            : new BoundedReachability(lab.compiled, round.ends.get(0));
    if (round.ends.stream().anyMatch(outlook::isTransient)) {
      String trap =
          outlook
              .closedMarking()
              .map(marking -> ", such as " + lab.net.describe(marking))
              .orElse("");
      if (outlook.isExact()) {
        flaws.add(
            "the net ends up among markings that it never leaves"
                + trap
                + ", and some runs had not come there");
      } else if (outlook.hasContinuousDelay()) {
        doubts.add(
            "if its delays allow, the net ends up among markings that it never leaves"
                + trap
                + ", and some runs had not come there");
      }
    }
  }

  private void judge(SteadyStateRatio problem, RunStatistics.Series series) {
    for (StationarityStatistics drift : List.of(series.top, series.bottom)) {
      if (drift.varies(Math.min(1e-4, lab.options.precision() / 100))) {
        if (drift.hasTrend(errors) || drift.correlation() > STRONG_CORRELATION) {
          flaws.add(problem.query() + " was still changing");
          return;
        }
        if (drift.correlation() > SOME_CORRELATION && !correlated.contains(problem.query())) {
          correlated.add(problem.query());
        }
      }
    }
  }

  private void judgePlaces(List<SteadyStateRatio> problems) {
    BitSet read = placesThatMatter(problems);
    List<String> moving = new ArrayList<>();
    boolean falling = false;
    for (Place place : lab.net.places()) {
      StationarityStatistics drift = round.places[place.index()];
      if (read.get(place.index())
          && drift.varies(0)
          && (drift.hasTrend(errors) || drift.correlation() > STRONG_CORRELATION)) {
        moving.add(place.toString());
        falling |= drift.hasTrend(errors) && drift.late() < drift.early();
        double pace = (drift.late() - place.initialTokens()) / round.clock.late();
        double earlyPace = (drift.early() - place.initialTokens()) / round.clock.early();
        if (place.capacity().isEmpty()
            && drift.late() > Math.max(100, drift.early())
            && pace > 0.85 * earlyPace) {
          growing.add(place);
        }
      }
    }
    // Tokens that come from a place that is running out cannot go on coming.
    if (falling) {
      growing.clear();
    }
    if (!moving.isEmpty() && growing.isEmpty()) {
      doubts.add("the tokens in " + Names.some(moving) + " had not settled");
    }
  }

  /** A variable that drifts may yet reach a threshold. One that only adds something up cannot. */
  private void judgeVariables(List<SteadyStateRatio> problems) {
    if (lab.net.variables().isEmpty()) {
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
    List<String> moving = new ArrayList<>();
    for (Variable variable : read) {
      StationarityStatistics drift = round.places[lab.net.places().size() + variable.index()];
      if (drift.varies(lab.noise)
          && (drift.hasTrend(errors) || drift.correlation() > STRONG_CORRELATION)) {
        moving.add(variable.toString());
      }
    }
    if (!moving.isEmpty()) {
      doubts.add("the value of " + Names.some(moving) + " had not settled");
    }
  }

  /** All but the counters, which only take tokens in and which nothing reads. */
  private BitSet placesThatMatter(List<SteadyStateRatio> problems) {
    BitSet read = new BitSet();
    for (Transition transition : lab.net.transitions()) {
      Stream.concat(transition.inputs().stream(), transition.inhibitors().stream())
          .forEach(arc -> read.set(arc.place().index()));
    }
    lab.net.places().stream()
        .filter(place -> place.capacity().isPresent())
        .forEach(place -> read.set(place.index()));
    read.or(allFormulas(problems).places());
    lab.net
        .variables()
        .forEach(variable -> variable.equation().ifPresent(slope -> read.or(slope.places())));
    return read;
  }

  /** As one expression, so that the lets which they share are walked once. */
  private Expression allFormulas(List<SteadyStateRatio> problems) {
    List<Expression> formulas = new ArrayList<>();
    lab.net.transitions().forEach(transition -> formulas.addAll(transition.expressions()));
    problems.forEach(problem -> problem.reward().ifPresent(formulas::add));
    return new Expression.Operation(Operator.ADD, formulas);
  }
}
