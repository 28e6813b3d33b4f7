package dev.spn.sim.steadystate;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.sim.estimator.BlockExecutor;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.RemoteJobFactory;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.estimator.StateOccupancy;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.quantity.StatisticIntervals;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates steady-state ratios by the method of batch means, within independent runs that each
 * discard a warm-up. The runs of one plan form a <em>round</em>. While the warm-up seems too short,
 * or far more data are needed, the round is replaced by one with longer runs, whose warm-up grows
 * with them. Otherwise runs are added to it. Memory does not grow with the runs.
 */
public final class BatchMeans implements Estimator {
  private static final long MIN_EVENTS = 1_000_000;

  /** Ends the lengthening of runs that cost no events however long they are, as in a dead net. */
  private static final int MAX_LENGTHENINGS = 40;

  private final SimulationContext context;
  private final Options options;
  private final List<Query> queries;

  /** The means among the queries, and those that the statistics read. They judge the warm-up. */
  private final List<SteadyStateRatio> problems;

  private final List<Query> statistics;
  private final Map<Query, Integer> indices = new HashMap<>();
  private final boolean withOccupancy;
  private final SamplePathFactory pathFactory;
  private final SteadyStateIntervals estimates;
  private final ConeOfInfluence cone;
  private final TimeDependence timeDependence;
  private final RunPlanner planner;
  private RunPlan plan;
  private RunStatistics round;
  private @Nullable WarmUpDiagnosis diagnosis;
  private long events;
  private int lengthenings;
  private @Nullable MetastabilityCheck metastability;

  /**
   * An estimator with no runs yet.
   *
   * @param withOccupancy whether it also estimates the steady-state probabilities of the markings
   */
  public BatchMeans(SimulationContext context, List<Query> queries, boolean withOccupancy) {
    this.context = context;
    this.queries = queries;
    problems = problems(queries);
    statistics = statistics(queries);
    this.withOccupancy = withOccupancy;
    options = context.options;
    problems.forEach(problem -> indices.put(problem.query(), indices.size()));
    pathFactory = context.pathFactory(problems);
    estimates = new SteadyStateIntervals(context);
    planner = new RunPlanner(context, pathFactory);
    cone = new ConeOfInfluence(context.compiled, List.copyOf(problems), withOccupancy);
    timeDependence = new TimeDependence(context, problems, cone);
    plan = planner.initialPlan();
    round = newRound();
  }

  private static List<SteadyStateRatio> problems(List<Query> queries) {
    return EstimationProblem.ofAll(queries).stream().map(SteadyStateRatio.class::cast).toList();
  }

  private static List<Query> statistics(List<Query> queries) {
    return queries.stream().filter(query -> query.kind().isStatistic()).toList();
  }

  @Override
  public void extend(double factor) {
    if (round.runs == 0) {
      plan = planner.withLength(plan);
      simulate(plan, plan.runs(), round);
    } else if (canLengthen() && needsLongerRuns()) {
      lengthen(
          diagnosis().violations.isEmpty()
              ? Math.max(2.1, Math.min(8.3, (double) EVENT_BUDGET / (double) round.events))
              : 8.3);
    } else {
      double wanted =
          Math.max(
              1.1 * factor,
              hasTooFewEvents() ? 1.5 * MIN_EVENTS / (double) round.events : factor > 1 ? 1 : 4);
      if (canLengthen()
          && (options.replications().isPresent() || (wanted > 3 && !needsMoreRuns()))) {
        lengthen(
            Math.max(
                2.1, (wanted > 24 ? 8.3 : wanted) * (double) round.runs / (double) plan.runs()));
      } else {
        simulate(plan, (long) Math.ceil((double) round.runs * (Math.min(8, wanted) - 1)), round);
      }
    }
    adaptToTimeDependence();
    diagnosis = null;
  }

  /** Starts over while formulas of the time call for later windows, or for whole periods. */
  private void adaptToTimeDependence() {
    Optional<RunPlan> revised;
    do {
      timeDependence.examine(round);
      revised = planner.revise(plan, round, timeDependence);
    } while (revised.isPresent() && startOver(revised.get()));
  }

  private void lengthen(double factor) {
    startOver(plan.longer(factor));
    lengthenings++;
  }

  /**
   * Simulates a new round, and keeps it unless the time limit left it with less data than the old.
   */
  private boolean startOver(RunPlan chosen) {
    RunStatistics next = newRound();
    simulate(chosen, chosen.runs(), next);
    boolean isBetter =
        next.runs == chosen.runs()
            || (next.runs >= 2 * ConfidenceIntervals.FEW_RUNS
                && next.observedTime > round.observedTime);
    if (isBetter) {
      plan = chosen;
      round = next;
    }
    return isBetter;
  }

  private void simulate(RunPlan chosen, long runs, RunStatistics into) {
    long before = into.events;
    context.executor.run(
        job(context, queries, pathFactory, chosen, withOccupancy),
        into.runs,
        runs,
        into.runs == 0 ? Double.POSITIVE_INFINITY : (double) into.events / (double) into.runs,
        into::merge);
    events += into.events - before;
  }

  /** The job of a plan. Its remote factory captures only numbers, so that it can be serialized. */
  private static BlockExecutor.Job<RunStatistics> job(
      SimulationContext context,
      List<Query> queries,
      SamplePathFactory pathFactory,
      RunPlan plan,
      boolean withOccupancy) {
    List<SteadyStateRatio> problems = problems(queries);
    List<Query> statistics = statistics(queries);
    long runs = plan.runs();
    double length = plan.length();
    int batches = plan.batches();
    double lastChange = plan.lastChange();
    double period = plan.period();
    RemoteJobFactory<RunStatistics> remoteJobFactory =
        (remote, remoteQueries) ->
            job(
                remote,
                remoteQueries,
                remote.pathFactory(problems(remoteQueries)),
                new RunPlan(runs, length, batches, lastChange, period, remote.options),
                false);
    return new BlockExecutor.Job<>(
        queries,
        pathFactory,
        (path, from, to) ->
            new BatchRecorder(context, pathFactory.tables(), problems, statistics, plan, path)
                .simulate(
                    from,
                    to,
                    new RunStatistics(context, problems.size(), statistics, withOccupancy)),
        withOccupancy || context.logsSamples() ? null : remoteJobFactory);
  }

  private RunStatistics newRound() {
    return new RunStatistics(context, problems.size(), statistics, withOccupancy);
  }

  private WarmUpDiagnosis diagnosis() {
    if (diagnosis == null) {
      problems.stream()
          .filter(
              problem ->
                  ratio(problem).batchMeans.isConstant()
                      || ratio(problem).batchMeans.denominator.mean() == 0)
          .forEach(estimates::tryToProve);
      diagnosis =
          new WarmUpDiagnosis(context, round, problems, problem -> !estimates.isProved(problem));
      diagnosis.checkScheduledChanges(timeDependence);
      if (diagnosis.violations.isEmpty() && !hasTooFewEvents()) {
        diagnosis.checkClosedClasses();
        checkMetastability(diagnosis);
      }
      if (!diagnosis.violations.isEmpty() && budgetSpent()) {
        problems.forEach(estimates::tryToProve);
      }
    }
    return diagnosis;
  }

  /** Checks at the first round without a violation, since later rounds may use up all the time. */
  private void checkMetastability(WarmUpDiagnosis found) {
    if ((metastability == null || metastability.isOutdatedBy(round))
        && !context.isVariant()
        && found.growing.isEmpty()) {
      metastability = new MetastabilityCheck(context, pathFactory, plan, round, cone);
      metastability.run();
    }
  }

  /** Whether the round is too small to trust, however narrow its intervals, and may still grow. */
  private boolean hasTooFewEvents() {
    return round.events < MIN_EVENTS
        && !round.allRunsDead()
        && !budgetSpent()
        && !hasFixedSize()
        && !context.timeLimit.wasReached()
        && options.until().isEmpty();
  }

  private boolean canLengthen() {
    return options.until().isEmpty() && lengthenings < MAX_LENGTHENINGS;
  }

  private boolean needsLongerRuns() {
    WarmUpDiagnosis found = diagnosis();
    return !found.violations.isEmpty()
        || !found.correlated.isEmpty()
        || (!budgetSpent()
            && (!found.doubts.isEmpty() || !found.growing.isEmpty() || found.hasSlowTransition()));
  }

  /** Whether the uncertainty lies in how the runs differ, which longer runs would not reduce. */
  private boolean needsMoreRuns() {
    return round.allRunsDead()
        || (!budgetSpent() && diagnosis().hasRareBranch())
        || problems.stream()
            .anyMatch(
                problem -> {
                  RunStatistics.RatioStatistics ratio = ratio(problem);
                  double error = estimate(problem).relativeError();
                  return ratio.batchMeans.isConstant()
                      ? error > options.precision() && Double.isFinite(error)
                      : ConfidenceIntervals.runsDiffer(ratio.runMeans, ratio.batchMeans);
                });
  }

  @Override
  public boolean needsMoreData() {
    if (!canExtend()) {
      return false;
    }
    return (canLengthen() && needsLongerRuns())
        || hasTooFewEvents()
        || (!budgetSpent()
            && ((options.replications().isEmpty() && diagnosis().hasRareBranch())
                || Stream.of(round.ratios)
                    .anyMatch(
                        ratio -> ratio.runMeans.isSkewed() && options.replications().isEmpty())
                || (round.occupancy != null && !round.occupancy.isPrecise())));
  }

  @Override
  public boolean canExtend() {
    WarmUpDiagnosis found = diagnosis();
    if (isKnownExactly()
        || hasFixedSize()
        || (budgetSpent()
            && !found.violations.isEmpty()
            && (!found.growing.isEmpty() || timeDependence.isMissed(plan, round)))) {
      return false;
    }
    if (!found.violations.isEmpty() && options.until().isEmpty()) {
      return canLengthen();
    }
    return options.replications().isEmpty()
        || (canLengthen() && (needsLongerRuns() || !needsMoreRuns()));
  }

  /** Whether there is just one path, which has died, or reachability proves every value. */
  private boolean isKnownExactly() {
    return (round.allRunsDead() && !round.isRandom)
        || (!withOccupancy
            && statistics.isEmpty()
            && problems.stream().allMatch(estimates::isProved));
  }

  @Override
  public boolean hasFixedSize() {
    return options.replications().isPresent() && options.until().isPresent();
  }

  @Override
  public long events() {
    return events;
  }

  @Override
  public boolean budgetSpent() {
    return events >= EVENT_BUDGET || lengthenings >= MAX_LENGTHENINGS;
  }

  @Override
  public List<Estimate> estimates(Query query) {
    diagnosis();
    return query.kind().isStatistic()
        ? intervalsOf(query).estimates(IntStream.range(0, query.pointCount()))
        : List.of(estimate(problems.get(indexOf(query))));
  }

  @Override
  public Answer.Curve distribution(Query query) {
    return intervalsOf(query).distribution();
  }

  private StatisticIntervals intervalsOf(Query statistic) {
    return StatisticIntervals.ofLongRuns(
        statistic,
        round.quantities[statistics.indexOf(statistic)],
        context.intervals,
        round.allRunsDead() ? round.runs : round.runs * plan.batches());
  }

  private Estimate estimate(SteadyStateRatio problem) {
    return estimates.of(problem, ratio(problem), round);
  }

  private RunStatistics.RatioStatistics ratio(SteadyStateRatio problem) {
    return round.ratios[indexOf(problem.query())];
  }

  private int indexOf(Query query) {
    return Objects.requireNonNull(indices.get(query));
  }

  @Override
  public void conclude() {
    if (round.runs == 0) {
      throw new AnalysisException(
          AnalysisException.Reason.OUT_OF_TIME,
          "no run of the simulation ended within " + context.timeLimit.describe(),
          context.executor.adviceOnTimeLimit(
              options.until().isPresent()
                  ? "raise --max-time, or lower --until"
                  : "raise --max-time"));
    }
    for (int i = 0; i < statistics.size(); i++) {
      if (round.quantities[i].isEmpty()) {
        throw new AnalysisException(
            AnalysisException.Reason.UNDEFINED,
            statistics.get(i)
                + " is undefined: in the long run no token was seen to enter those places from"
                + " outside, and to leave them",
            "name the places between the request and the answer, and leave out those of the rest of"
                + " the cycle");
      }
    }
    diagnosis = null;
    WarmUpDiagnosis found = diagnosis();
    if (round.runs < options.replications().orElse(0)) {
      context.warn(
          String.format(
              Locale.ROOT,
              "only %,d of the runs were done within %s",
              round.runs,
              context.timeLimit.describe()));
    }
    if (context.logsSamples()) {
      context
          .newSampleLog(problems.stream().map(problem -> problem.query().toString()).toList())
          .append(round.rows);
    }
    reportRecurrentMarkings();
    if (!isKnownExactly()) {
      if (!round.allRunsDead()) {
        timeDependence.warn(plan, round, planner.secondsToFollow(round, timeDependence));
      }
      if (metastability != null) {
        metastability.warnings().forEach(context::warn);
      }
      Map<SteadyStateRatio, RunStatistics.RatioStatistics> estimated = new LinkedHashMap<>();
      problems.stream()
          .filter(problem -> !estimates.isProved(problem))
          .forEach(problem -> estimated.put(problem, ratio(problem)));
      new SteadyStateWarnings(context, round, found).report(estimated);
    }
  }

  /**
   * Reports recurrent markings if a transition may have stopped for good, so that the checks of the
   * model can look into why.
   */
  private void reportRecurrentMarkings() {
    BoundedReachability reachability = context.reachability();
    if (reachability.isExact() && reachability.isComplete()) {
      if (reachability.isTransient(context.net.initialMarking())) {
        reachability.closedMarking().ifPresent(context::reportRecurrent);
        round.finalMarkings.stream()
            .filter(end -> !reachability.isTransient(end))
            .forEach(context::reportRecurrent);
      }
    } else if (context.net.transitions().stream()
        .anyMatch(
            each -> round.firingsInRuns.hasFired(each) && !round.firingsInWindows.hasFired(each))) {
      round.finalMarkings.forEach(context::reportRecurrent);
    }
  }

  @Override
  public Optional<StateProbabilities> probabilities() {
    return Optional.ofNullable(round.occupancy).map(StateOccupancy::probabilities);
  }
}
