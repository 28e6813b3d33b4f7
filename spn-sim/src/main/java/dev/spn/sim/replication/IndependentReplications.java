package dev.spn.sim.replication;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.sim.estimator.BlockExecutor;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.FiringCounts;
import dev.spn.sim.estimator.RemoteJobFactory;
import dev.spn.sim.estimator.SampleLog;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.estimator.StateOccupancy;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.quantity.QuantitySample;
import dev.spn.sim.reachability.FixedLaw;
import dev.spn.sim.statistics.ConfidenceIntervals;
import dev.spn.sim.statistics.SampleMoments;
import dev.spn.sim.statistics.ValueRange;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The method of independent replications. Each replication gives one observation for each
 * <em>cell</em>, which is one query at one time, and the observations of a cell are independent and
 * identically distributed. Time is linear in the replications, and memory does not grow with them.
 */
abstract class IndependentReplications implements Estimator {
  private static final int FIRST_ROUND = 32;

  /** A small sample can miss a rare branch, so even a precise one is extended to these sizes. */
  private static final int MIN_REPLICATIONS = 2000;

  private static final int MIN_FIRINGS_PER_TRANSITION = 10;

  /** A deterministic path of more events than this is simulated once, and not for a whole round. */
  private static final long MAX_EVENTS_TO_REPEAT = 100_000;

  private static final List<Double> FINER_TOLERANCES = List.of(1e-11, 1e-13);

  final SimulationContext context;
  final SamplePathFactory pathFactory;
  final Sample sample;
  final List<? extends EstimationProblem> problems;

  /** The first replication at each finer tolerance, if integration alone determines some cell. */
  private final List<Sample> refined = new ArrayList<>();

  /** How far a finer integration moved each cell's mean. More replications do not reduce that. */
  private final double[] integrationShifts;

  private boolean isConcluded;
  private @Nullable SampleLog log;

  /** The statistics of some replications. */
  static final class Sample implements Serializable {
    final SampleMoments[] cells;

    /** For each cell, whether its value depended on a random number in any replication. */
    final boolean[] random;

    final FiringCounts firingCounts;
    final @Nullable StateOccupancy occupancy;

    /**
     * The values of quantities, by the first cell of the statistic that needs more than their mean.
     */
    final Map<Integer, QuantitySample> quantities = new TreeMap<>();

    /** The number of the replication that is being simulated. */
    long replication;

    /** The rows of a block, the last of which is being filled; none unless samples are logged. */
    final List<double[]> rows = new ArrayList<>();

    long count;
    long events;
    long maxEvents;

    Sample(SimulationContext context, int size, boolean withOccupancy) {
      cells = new SampleMoments[size];
      Arrays.setAll(cells, cell -> new SampleMoments(context.integrationError));
      random = new boolean[size];
      firingCounts = new FiringCounts(context.net);
      occupancy = withOccupancy ? new StateOccupancy(context) : null;
    }

    void record(int cell, double value, boolean isDeterministic) {
      cells[cell].add(value);
      random[cell] |= !isDeterministic;
    }

    void log(int column, double value) {
      if (!rows.isEmpty()) {
        rows.get(rows.size() - 1)[column] = value;
      }
    }

    void merge(Sample other) {
      for (int cell = 0; cell < cells.length; cell++) {
        cells[cell].merge(other.cells[cell]);
        random[cell] |= other.random[cell];
      }
      other.quantities.forEach(
          (cell, values) ->
              quantities.merge(
                  cell,
                  values,
                  (own, more) -> {
                    own.merge(more);
                    return own;
                  }));
      firingCounts.merge(other.firingCounts);
      if (occupancy != null && other.occupancy != null) {
        occupancy.merge(other.occupancy);
      }
      count += other.count;
      events += other.events;
      maxEvents = Math.max(maxEvents, other.maxEvents);
    }
  }

  IndependentReplications(
      SimulationContext context,
      List<? extends EstimationProblem> problems,
      int cells,
      boolean withOccupancy) {
    this.context = context;
    this.problems = problems;
    pathFactory = context.pathFactory(problems);
    sample = new Sample(context, cells, withOccupancy);
    integrationShifts = new double[cells];
  }

  /** Simulates a path that has just been restarted, and records each cell's observation. */
  abstract void replicate(SamplePath path, Sample into);

  /** Rebuilds this estimator's job on another machine. */
  abstract RemoteJobFactory<Sample> remoteJobFactory();

  /** Whether a replication may be long enough for a transition to fire in. */
  boolean canFireInTime(Transition transition) {
    return true;
  }

  /** Whether a transition's delay can be over by a time. */
  final boolean canFireBy(Transition transition, double time) {
    return transition.isImmediate()
        || (time > 0
            && FixedLaw.of(context.compiled, transition)
                .flatMap(DelayLaw::cdf)
                .map(cdf -> cdf.applyAsDouble(time) > 0)
                .orElse(true));
  }

  /** The names of the values that a replication logs. */
  List<String> columns() {
    return queries().stream().flatMap(query -> atEachTime(query.toString(), query)).toList();
  }

  /** A name, or for a list of times one for each. */
  static Stream<String> atEachTime(String name, Query query) {
    return query.times().stream().distinct().count() > 1
            || (!query.kind().isStatistic() && query.isCurve())
        ? query.times().stream().map(time -> name + " at " + Names.number(time))
        : Stream.of(name);
  }

  private void merge(Sample block) {
    sample.merge(block);
    if (context.logsSamples()) {
      log = log == null ? context.newSampleLog(columns()) : log;
      log.append(block.rows);
    }
  }

  /** The queries that it answers. */
  List<Query> queries() {
    return problems.stream().map(EstimationProblem::query).toList();
  }

  /** What is being estimated, for messages. */
  abstract String subject();

  @Override
  public void extend(double factor) {
    long done = sample.count;
    double growth = factor > 1 ? Math.min(8, 1.02 * factor + 0.05) : 4;
    long more =
        context
            .options
            .replications()
            .orElse(done == 0 ? FIRST_ROUND : (long) Math.ceil((double) done * (growth - 1)));
    if (done == 0 && context.integrationError > 0) {
      simulate(1);
      refineDeterministicCells();
      more = isRandom() || hasFixedSize() ? more - 1 : 0;
    }
    if (done == 0) {
      long firstRound = Math.min(more, FIRST_ROUND);
      context.executor.runUntil(
          this::isCostlyAndDeterministic,
          pathFactory,
          /* first= */ sample.count,
          /* count= */ firstRound,
          eventsPerReplication(),
          this::simulateBlock,
          this::merge);
      more -= firstRound;
      measureIntegrationShifts();
    }
    simulate(more);
  }

  /** Repeats the first replications at a finer tolerance, with the same random numbers. */
  private void measureIntegrationShifts() {
    if (context.integrationError == 0 || !isRandom()) {
      return;
    }
    Sample again = new Sample(context, sample.cells.length, false);
    SamplePathFactory finer =
        new SamplePathFactory(pathFactory.tables(), context.generator, FINER_TOLERANCES.get(0));
    context.executor.run(
        finer, 0, sample.count, Double.POSITIVE_INFINITY, this::simulateBlock, again::merge);
    if (again.count == sample.count) {
      Arrays.setAll(
          integrationShifts,
          cell -> Math.abs(again.cells[cell].mean() - sample.cells[cell].mean()));
    }
  }

  /**
   * Repeats the first replication at finer tolerances, which bounds the error of its fixed cells.
   */
  private void refineDeterministicCells() {
    if (IntStream.range(0, sample.random.length).anyMatch(cell -> !sample.random[cell])) {
      for (double tolerance : FINER_TOLERANCES) {
        context.executor.run(
            new SamplePathFactory(pathFactory.tables(), context.generator, tolerance),
            0,
            1,
            Double.POSITIVE_INFINITY,
            this::simulateBlock,
            refined::add);
      }
    }
  }

  /**
   * Whether more replications would only repeat a long path that used no random number. The state
   * occupancy has intervals even then, and they need the replications.
   */
  private boolean isCostlyAndDeterministic() {
    return sample.maxEvents > MAX_EVENTS_TO_REPEAT
        && !isRandom()
        && !hasFixedSize()
        && sample.occupancy == null;
  }

  private void simulate(long count) {
    context.executor.run(job(), sample.count, count, eventsPerReplication(), this::merge);
  }

  private double eventsPerReplication() {
    return sample.count == 0
        ? Double.POSITIVE_INFINITY
        : (double) sample.events / (double) sample.count;
  }

  final BlockExecutor.Job<Sample> job() {

    // The first replications are either cheap or never end, and both are best found out locally.
    boolean mayRunRemotely = sample.occupancy == null && sample.count > 0 && !context.logsSamples();
    return new BlockExecutor.Job<>(
        queries(), pathFactory, this::simulateBlock, mayRunRemotely ? remoteJobFactory() : null);
  }

  private Sample simulateBlock(SamplePath path, long from, long to) {
    Sample block = new Sample(context, sample.cells.length, sample.occupancy != null);
    int width = context.logsSamples() ? columns().size() : 0;
    for (long replication = from; replication < to; replication++) {
      long before = path.events();
      path.restart(context.options.seed(), replication);
      block.replication = replication;
      if (width > 0) {
        block.rows.add(new double[width]);
      }
      replicate(path, block);
      block.maxEvents = Math.max(block.maxEvents, path.events() - before);
    }
    block.firingCounts.add(path);
    block.count = to - from;
    block.events = path.events();
    return block;
  }

  @Override
  public boolean needsMoreData() {
    return canExtend()
        && !budgetSpent()
        && (sample.count < MIN_REPLICATIONS
            || isSkewed()
            || !firedFewerThan(MIN_FIRINGS_PER_TRANSITION).isEmpty()
            || (sample.occupancy != null && !sample.occupancy.isPrecise()));
  }

  @Override
  public boolean canExtend() {
    return !hasFixedSize() && isRandom();
  }

  @Override
  public boolean hasFixedSize() {
    return context.options.replications().isPresent();
  }

  @Override
  public long events() {
    return sample.events;
  }

  @Override
  public void conclude() {
    if (sample.count == 0
        || (context.timeLimit.wasReached()
            && sample.count
                < Math.min(
                    ConfidenceIntervals.FEW_RUNS,
                    context.options.replications().orElse(Long.MAX_VALUE))
            && isRandom())) {
      throw tooFewReplications();
    }
    if (sample.count < context.options.replications().orElse(0)) {
      context.warn(
          String.format(
              Locale.ROOT,
              "only %,d replications of %s were done within %s",
              sample.count,
              subject(),
              context.timeLimit.describe()));
    }
    if (sample.count == 1 && isRandom()) {
      context.warn("one replication gives no interval for " + subject());
    } else if (isSkewed()) {
      context.warn(
          "the estimate of "
              + subject()
              + " rests on a few rare replications, so its interval is rough"
              + context.adviceOnRarity());
    }
    if (isRandom()) {
      FiringCounts.warnOfUnfired(firedFewerThan(1), context);
    }
    isConcluded = true;
    if (IntStream.range(0, integrationShifts.length)
        .anyMatch(
            cell ->
                sample.random[cell]
                    && integrationShifts[cell]
                        > context.options.precision() / 10 * Math.abs(sample.cells[cell].mean())
                            + context.integrationError * 1e-9)) {
      context.warn(
          "a finer integration changes "
              + subject()
              + ", so the interval is widened, and is rough; look for a variable that decays to"
              + " almost nothing, or that magnifies small errors");
    }
  }

  /** The error for a time limit that left too small a sample for an interval. */
  AnalysisException tooFewReplications() {
    return new AnalysisException(
        AnalysisException.Reason.OUT_OF_TIME,
        "too few replications of " + subject() + " ended within " + context.timeLimit.describe(),
        context.executor.adviceOnTimeLimit("raise --max-time, or ask for an earlier time"));
  }

  @Override
  public Optional<StateProbabilities> probabilities() {
    return Optional.ofNullable(sample.occupancy).map(StateOccupancy::probabilities);
  }

  /** A cell's confidence interval or, if no random number affects it, its computed value. */
  final Estimate estimate(int cell, ValueRange range) {
    if (sample.random[cell]) {
      Estimate mean = context.intervals.of(sample.cells[cell], range);
      double shift = isConcluded ? 2 * integrationShifts[cell] : 0;
      return shift == 0
          ? mean
          : range.interval(
              mean.value(),
              mean.value() - mean.lower() + shift,
              mean.upper() - mean.value() + shift);
    }
    if (context.integrationError == 0) {
      return Estimate.exact(sample.cells[cell].mean());
    }
    if (refined.size() < FINER_TOLERANCES.size()) {
      throw tooFewReplications();
    }
    // The finest run is taken to be about as close to the truth as to the run before it.
    double value = refined.get(1).cells[cell].mean();
    double gap = Math.abs(value - refined.get(0).cells[cell].mean());
    return Estimate.within(value, 2 * gap + 1e-11 * Math.abs(value), Accuracy.ESTIMATED);
  }

  /** The transitions that were enabled and had time to fire, but fired fewer times than this. */
  private List<Transition> firedFewerThan(long firings) {
    return sample.firingCounts.firedFewerThan(firings).stream()
        .filter(this::canFireInTime)
        .toList();
  }

  private boolean isRandom() {
    return IntStream.range(0, sample.random.length).anyMatch(cell -> sample.random[cell]);
  }

  private boolean isSkewed() {
    return Stream.of(sample.cells).anyMatch(SampleMoments::isSkewed);
  }
}
