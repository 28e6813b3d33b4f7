package dev.spn.sim.steadystate;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.RemoteJobFactory;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.estimator.StateOccupancy;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.reachability.BoundedReachability;
import dev.spn.sim.reachability.ConeOfInfluence;
import dev.spn.sim.statistics.ConfidenceIntervals;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All long-run queries. While the windows may not lie in the long run, or far more data are needed,
 * a round is dropped for one with longer runs, whose warm-up grows with them. Otherwise runs are
 * added.
 */
public final class BatchMeans implements Estimator {
  private static final long FEWEST_EVENTS = 1_000_000;

  /** For runs that cost nothing however long they are. */
  private static final int MOST_LENGTHENINGS = 40;

  private final SimulationContext lab;
  private final Options options;
  private final List<SteadyStateRatio> problems;
  private final Map<Query, Integer> numbers = new HashMap<>();
  private final boolean withCensus;
  private final SamplePathFactory engine;
  private final SteadyStateIntervals estimates;
  private final ConeOfInfluence cone;
  private final TimeDependence time;
  private final RunPlanner planner;
  private RunPlan plan;
  private RunStatistics round;
  private @Nullable WarmUpDiagnosis diagnosis;
  private long events;
  private int lengthenings;
  private @Nullable MetastabilityCheck probe;

  /** With a census, it gives the long-run probabilities too. */
  public BatchMeans(SimulationContext lab, List<SteadyStateRatio> problems, boolean withCensus) {
    this.lab = lab;
    this.problems = problems;
    this.withCensus = withCensus;
    options = lab.options;
    problems.forEach(problem -> numbers.put(problem.query(), numbers.size()));
    engine = lab.engine(problems);
    estimates = new SteadyStateIntervals(lab);
    planner = new RunPlanner(lab, engine);
    cone = new ConeOfInfluence(lab.compiled, List.copyOf(problems), withCensus);
    time = new TimeDependence(lab, problems, cone);
    plan = planner.outline();
    round = newRound();
  }

  @Override
  public void extend(double factor) {
    if (round.runs == 0) {
      plan = planner.withLength(plan);
      play(plan, plan.runs(), round);
    } else if (canLengthen() && needsLonger()) {
      lengthen(
          diagnosis().flaws.isEmpty()
              ? Math.max(2.1, Math.min(8.3, (double) PATIENCE / (double) round.events))
              : 8.3);
    } else {
      double wanted =
          Math.max(
              1.1 * factor,
              isTiny() ? 1.5 * FEWEST_EVENTS / (double) round.events : factor > 1 ? 1 : 4);
      if (canLengthen()
          && (options.replications().isPresent() || (wanted > 3 && !needsMoreRuns()))) {
        lengthen(
            Math.max(
                2.1, (wanted > 24 ? 8.3 : wanted) * (double) round.runs / (double) plan.runs()));
      } else {
        play(plan, (long) Math.ceil((double) round.runs * (Math.min(8, wanted) - 1)), round);
      }
    }
    followTime();
    diagnosis = null;
  }

  /** Starts over while the formulas call for later windows, or for those of whole periods. */
  private void followTime() {
    Optional<RunPlan> revised;
    do {
      time.examine(round);
      revised = planner.revise(plan, round, time);
    } while (revised.isPresent() && replace(revised.get()));
  }

  private void lengthen(double factor) {
    replace(plan.longer(factor));
    lengthenings++;
  }

  /** Plays a new round, and keeps it unless the time limit left it poorer than the old one. */
  private boolean replace(RunPlan how) {
    RunStatistics next = newRound();
    play(how, how.runs(), next);
    boolean isBetter =
        next.runs == how.runs()
            || (next.runs >= 2 * ConfidenceIntervals.FEW_RUNS && next.observed > round.observed);
    if (isBetter) {
      plan = how;
      round = next;
    }
    return isBetter;
  }

  private void play(RunPlan how, long runs, RunStatistics into) {
    long before = into.events;
    lab.play(
        stage(lab, problems, engine, how, withCensus),
        into.runs,
        runs,
        into.runs == 0 ? Double.POSITIVE_INFINITY : (double) into.events / (double) into.runs,
        into::merge);
    events += into.events - before;
  }

  private static SimulationContext.Stage<RunStatistics> stage(
      SimulationContext lab,
      List<SteadyStateRatio> problems,
      SamplePathFactory engine,
      RunPlan plan,
      boolean withCensus) {
    long runs = plan.runs();
    double length = plan.length();
    int batches = plan.batches();
    double lastChange = plan.lastChange();
    double period = plan.period();
    RemoteJobFactory<RunStatistics> recipe =
        (there, copies) ->
            stage(
                there,
                copies.stream().map(SteadyStateRatio.class::cast).toList(),
                there.engine(copies),
                new RunPlan(runs, length, batches, lastChange, period, there.options),
                false);
    return new SimulationContext.Stage<>(
        problems,
        engine,
        (path, from, to) ->
            new BatchRecorder(lab, engine.tables(), problems, plan, path)
                .play(from, to, new RunStatistics(lab, problems.size(), withCensus)),
        withCensus ? null : recipe);
  }

  private RunStatistics newRound() {
    return new RunStatistics(lab, problems.size(), withCensus);
  }

  private WarmUpDiagnosis diagnosis() {
    if (diagnosis == null) {
      problems.stream()
          .filter(
              problem ->
                  series(problem).ofBatches.isConstant()
                      || series(problem).ofBatches.bottom.mean() == 0)
          .forEach(estimates::tryToProve);
      diagnosis =
          new WarmUpDiagnosis(lab, round, problems, problem -> !estimates.isProved(problem));
      diagnosis.lookForCrossings(time);
      if (diagnosis.flaws.isEmpty() && !isTiny()) {
        diagnosis.lookForTraps();
        probeStability(diagnosis);
      }
      if (!diagnosis.flaws.isEmpty() && isWeary()) {
        problems.forEach(estimates::tryToProve);
      }
    }
    return diagnosis;
  }

  /** It is done early, since the runs may go on until no time is left. */
  private void probeStability(WarmUpDiagnosis found) {
    if ((probe == null || probe.isOutdatedBy(round))
        && !lab.isVariant()
        && found.growing.isEmpty()) {
      probe = new MetastabilityCheck(lab, engine, plan, round, cone);
      probe.run();
    }
  }

  private boolean isTiny() {
    return round.events < FEWEST_EVENTS
        && !round.isDead()
        && !isWeary()
        && !isSetByHand()
        && !lab.isOutOfTime()
        && options.until().isEmpty();
  }

  private boolean canLengthen() {
    return options.until().isEmpty() && lengthenings < MOST_LENGTHENINGS;
  }

  private boolean needsLonger() {
    WarmUpDiagnosis found = diagnosis();
    return !found.flaws.isEmpty()
        || !found.correlated.isEmpty()
        || (!isWeary()
            && (!found.doubts.isEmpty() || !found.growing.isEmpty() || found.hasSlowTransition()));
  }

  /** Whether the doubt is about how runs differ, which no length would remove. */
  private boolean needsMoreRuns() {
    return round.isDead()
        || (!isWeary() && diagnosis().hasRareBranch())
        || problems.stream()
            .anyMatch(
                problem -> {
                  RunStatistics.Series series = series(problem);
                  double error = estimate(problem).relativeError();
                  return series.ofBatches.isConstant()
                      ? error > options.precision() && Double.isFinite(error)
                      : ConfidenceIntervals.runsDiffer(series.ofRuns, series.ofBatches);
                });
  }

  @Override
  public boolean wantsMore() {
    if (!canExtend()) {
      return false;
    }
    return (canLengthen() && needsLonger())
        || isTiny()
        || (!isWeary()
            && ((options.replications().isEmpty() && diagnosis().hasRareBranch())
                || Stream.of(round.series)
                    .anyMatch(
                        series -> series.ofRuns.isSkewed() && options.replications().isEmpty())
                || (round.census != null && !round.census.isPrecise())));
  }

  @Override
  public boolean canExtend() {
    WarmUpDiagnosis found = diagnosis();
    if (isKnown()
        || isSetByHand()
        || (isWeary()
            && !found.flaws.isEmpty()
            && (!found.growing.isEmpty() || time.isMissed(plan, round)))) {
      return false;
    }
    if (!found.flaws.isEmpty() && options.until().isEmpty()) {
      return canLengthen();
    }
    return options.replications().isEmpty()
        || (canLengthen() && (needsLonger() || !needsMoreRuns()));
  }

  private boolean isKnown() {
    return (round.isDead() && !round.random)
        || (!withCensus && problems.stream().allMatch(estimates::isProved));
  }

  @Override
  public boolean isSetByHand() {
    return options.replications().isPresent() && options.until().isPresent();
  }

  @Override
  public long events() {
    return events;
  }

  @Override
  public boolean isWeary() {
    return events >= PATIENCE || lengthenings >= MOST_LENGTHENINGS;
  }

  @Override
  public List<Estimate> estimates(Query query) {
    diagnosis();
    return List.of(estimate(problems.get(number(query))));
  }

  private Estimate estimate(SteadyStateRatio problem) {
    return estimates.of(problem, series(problem), round);
  }

  private RunStatistics.Series series(SteadyStateRatio problem) {
    return round.series[number(problem.query())];
  }

  private int number(Query query) {
    return Objects.requireNonNull(numbers.get(query));
  }

  @Override
  public void conclude() {
    if (round.runs == 0) {
      throw new AnalysisException(
          AnalysisException.Reason.OUT_OF_TIME,
          "no run of the simulation ended within " + lab.limit(),
          options.until().isPresent() ? "raise --max-time, or lower --until" : "raise --max-time");
    }
    diagnosis = null;
    WarmUpDiagnosis found = diagnosis();
    if (round.runs < options.replications().orElse(0)) {
      lab.warn(
          String.format(
              Locale.ROOT, "only %,d of the runs were done within %s", round.runs, lab.limit()));
    }
    reportRecurrentMarkings();
    if (!isKnown()) {
      if (!round.isDead()) {
        time.warn(plan, round, planner.secondsToFollow(round, time));
      }
      if (probe != null) {
        probe.warnings().forEach(lab::warn);
      }
      Map<SteadyStateRatio, RunStatistics.Series> open = new LinkedHashMap<>();
      problems.stream()
          .filter(problem -> !estimates.isProved(problem))
          .forEach(problem -> open.put(problem, series(problem)));
      new SteadyStateWarnings(lab, round, found).announce(open);
    }
  }

  /** Only where a transition may have stopped for good, since the run then looks into that. */
  private void reportRecurrentMarkings() {
    BoundedReachability outlook = lab.outlook();
    if (outlook.isExact() && outlook.isComplete()) {
      if (outlook.isTransient(lab.net.initialMarking())) {
        outlook.closedMarking().ifPresent(lab::reportRecurrent);
        round.ends.stream().filter(end -> !outlook.isTransient(end)).forEach(lab::reportRecurrent);
      }
    } else if (lab.net.transitions().stream()
        .anyMatch(each -> round.inAll.hasFired(each) && !round.inWindows.hasFired(each))) {
      round.ends.forEach(lab::reportRecurrent);
    }
  }

  @Override
  public Optional<StateProbabilities> probabilities() {
    return Optional.ofNullable(round.census).map(StateOccupancy::probabilities);
  }
}
