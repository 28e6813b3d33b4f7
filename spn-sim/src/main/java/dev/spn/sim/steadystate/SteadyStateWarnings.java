package dev.spn.sim.steadystate;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Place;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.FiringCounts;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.statistics.ConfidenceIntervals;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Reports the diagnosis of the last round: a violation as an error, and doubts as warnings. */
final class SteadyStateWarnings {
  private final SimulationContext context;
  private final RunStatistics round;
  private final WarmUpDiagnosis diagnosis;

  SteadyStateWarnings(SimulationContext context, RunStatistics round, WarmUpDiagnosis diagnosis) {
    this.context = context;
    this.round = round;
    this.diagnosis = diagnosis;
  }

  /** Warns or throws, for the problems that are not known exactly. */
  void report(Map<SteadyStateRatio, RunStatistics.RatioStatistics> estimated) {
    reportGrowth(estimated.keySet());
    String reached = " by time " + Names.brief(round.sampleTimes.late());
    if (!diagnosis.violations.isEmpty() && context.options.until().isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.OUT_OF_TIME,
          "the net had not reached a steady state"
              + reached
              + (context.timeLimit.wasReached() ? ", at " + context.timeLimit.describe() : "")
              + ": "
              + String.join(
                  "; ",
                  Stream.concat(diagnosis.violations.stream().limit(3), diagnosis.doubts.stream())
                      .toList()),
          "it may have none, or change slowly: raise --max-time, or ask for average(f, t) over a"
              + " time of interest");
    }
    estimated.forEach(this::reportFailureCounts);
    List<String> signs =
        Stream.concat(diagnosis.violations.stream().limit(3), diagnosis.doubts.stream()).toList();
    if (!signs.isEmpty()) {
      context.warn(
          "the long run may differ from the intervals of runs that ended"
              + reached
              + ": "
              + String.join("; ", signs));
    } else if (!diagnosis.correlated.isEmpty()) {
      context.warn(
          "the runs were short for " + some(diagnosis.correlated) + ", so the warm-up may be too");
    }
    List<Query> rough =
        estimated.keySet().stream()
            .filter(
                problem ->
                    Objects.requireNonNull(estimated.get(problem)).runMeans.isSkewed()
                        && round.runs >= ConfidenceIntervals.FEW_RUNS)
            .map(SteadyStateRatio::query)
            .toList();
    if (!rough.isEmpty()) {
      context.warn(
          "the estimate of "
              + some(rough)
              + " rests on a few rare events, so its interval is rough"
              + context.adviceOnRarity());
    }
    if (round.runs < ConfidenceIntervals.FEW_RUNS
        && round.isRandom
        && context.reachability().isTransient(context.net.initialMarking())) {
      context.warn(
          "the net can leave its first markings for good, and so few runs may miss some of the ways"
              + " in which it ends up");
    }
    FiringCounts.warnOfUnfired(
        round.firingsInRuns.firedFewerThan(1).stream()
            .filter(t -> round.isRandom || round.firingsInWindows.wasEnabled(t))
            .toList(),
        context);
  }

  private void reportGrowth(Collection<SteadyStateRatio> problems) {
    if (diagnosis.growing.isEmpty()) {
      return;
    }
    Place first = diagnosis.growing.get(0);
    String finding =
        "the net has no steady state, as far as the runs show: the tokens in "
            + some(diagnosis.growing)
            + " grow in proportion to the time, to about "
            + Names.brief(Math.rint(round.stateSamples[first.index()].late()))
            + " by time "
            + Names.brief(round.sampleTimes.late());
    boolean read =
        problems.stream()
            .flatMap(problem -> problem.reward().stream())
            .map(Expression::places)
            .anyMatch(
                places -> diagnosis.growing.stream().anyMatch(place -> places.get(place.index())));
    if (read || !diagnosis.violations.isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          finding,
          "take tokens from "
              + first
              + " faster than they come, give it a capacity, or ask for a measure with a time, as"
              + " in -m 'at(#"
              + first
              + ", 100)'");
    }
    context.warn(finding + "; the measures that were asked for settle all the same");
  }

  private void reportFailureCounts(SteadyStateRatio problem, RunStatistics.RatioStatistics ratio) {
    if (!problem.observesFailures()) {
      return;
    }
    Query query = problem.query();
    if (ratio.batchMeans.denominator.mean() == 0) {
      throw new AnalysisException(
          AnalysisException.Reason.OUT_OF_TIME,
          query
              + " cannot be estimated: after the warm-up, no failure came in "
              + Names.brief(round.observedTime)
              + " units of time",
          "check that "
              + query.reward()
              + " fails and is repaired again and again; then raise --max-time, or name the other"
              + " measures with -m");
    }
    if (round.deadBeforeWindow > 0) {
      context.warn(
          "the system may end up or down for good; "
              + query
              + " is a ratio of long-run means that counts those paths too, not the length of a"
              + " typical period");
    }
  }

  private static String some(List<?> things) {
    return Names.some(things.stream().map(String::valueOf).toList());
  }
}
