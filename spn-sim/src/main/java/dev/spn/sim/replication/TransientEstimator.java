package dev.spn.sim.replication;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.RemoteJobFactory;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.TransientMean;
import dev.spn.sim.path.PointValues;
import dev.spn.sim.path.RewardAccumulator;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.statistics.ValueRange;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Estimates transient means by independent replications. One path serves all its problems, at all
 * their times.
 */
public final class TransientEstimator extends IndependentReplications {
  /** The relative error of the adaptive quadrature of a reward that depends on the time. */
  private static final double QUADRATURE_ERROR = 1e-10;

  private final Map<Query, TransientMean> problemOf = new HashMap<>();
  private final Map<Query, Integer> firstCells = new HashMap<>();
  private final ObservationTime[] observationTimes;
  private final Query[] counted;

  /** A time at which a path is observed, and the cells that are read there. */
  private record ObservationTime(DoubleDoubleTime time, List<Reading> readings) {}

  /**
   * How to read one cell. The index is that of the problem's reward variable or, if it counts
   * firings, its place in {@code counted}.
   */
  private record Reading(int cell, TransientMean problem, int index, boolean readsTime) {}

  /**
   * An estimator with no replications yet.
   *
   * @param withOccupancy whether it also estimates the markings' probabilities at the last time
   */
  public TransientEstimator(
      SimulationContext context, List<TransientMean> problems, boolean withOccupancy) {
    super(
        context,
        problems,
        problems.stream().mapToInt(problem -> problem.times().size()).sum(),
        withOccupancy);

    Map<Double, List<Reading>> byTime = new TreeMap<>();
    List<Query> counting = new ArrayList<>();
    int cell = 0;
    for (TransientMean problem : problems) {
      Query query = problem.query();
      problemOf.put(query, problem);
      firstCells.put(query, cell);
      boolean counts = problem.reward().isEmpty();
      int index = counts ? counting.size() : pathFactory.tables().rewardIndex(problem);
      if (counts) {
        counting.add(query);
      }
      for (double time : query.times()) {
        byTime
            .computeIfAbsent(time + 0.0, key -> new ArrayList<>())
            .add(new Reading(cell++, problem, index, problem.rewardReadsTime()));
      }
    }
    observationTimes =
        byTime.entrySet().stream()
            .map(
                entry -> new ObservationTime(DoubleDoubleTime.of(entry.getKey()), entry.getValue()))
            .toArray(ObservationTime[]::new);
    counted = counting.toArray(new Query[0]);
  }

  @Override
  RemoteJobFactory<Sample> remoteJobFactory() {
    return (remote, remoteQueries) ->
        new TransientEstimator(
                remote,
                EstimationProblem.ofAll(remoteQueries).stream()
                    .map(TransientMean.class::cast)
                    .toList(),
                false)
            .job();
  }

  @Override
  void replicate(SamplePath path, Sample into) {
    long[] countsBefore = new long[counted.length];
    for (int i = 0; i < countsBefore.length; i++) {
      countsBefore[i] = path.count(counted[i]);
    }
    if (into.occupancy != null) {
      into.occupancy.watch(path);
    }
    boolean ended = false;
    for (ObservationTime observation : observationTimes) {
      ended = ended || path.advance(observation.time, Long.MAX_VALUE) == SamplePath.FAILED;
      boolean isDeterministic = path.isDeterministic();
      for (int i = 0; i < observation.readings.size(); i++) {
        Reading reading = observation.readings.get(i);
        double value = read(reading, path, observation.time.value(), countsBefore);
        into.record(reading.cell, value, isDeterministic);
        into.log(reading.cell, value);
      }
    }
    if (into.occupancy != null) {
      into.occupancy.endAtInstant(path);
    }
  }

  private double read(Reading reading, SamplePath path, double time, long[] countsBefore) {
    RewardAccumulator rewards = path.rewards();
    int index = reading.index;
    return switch (reading.problem.functional()) {
      case FIRING_COUNT -> (double) (path.count(counted[index]) - countsBefore[index]);
      case INTEGRAL -> rewards.integral(index);
      case SURVIVAL_INDICATOR -> rewards.hasFailed(index) ? 0 : 1;
      case FAILURE_INDICATOR -> rewards.hasFailed(index) ? 1 : 0;
      case TIME_AVERAGE -> time > 0 ? rewards.integral(index) / time : valueAt(reading, path, time);
      case VALUE -> valueAt(reading, path, time);
    };
  }

  private static double valueAt(Reading reading, SamplePath path, double time) {
    return reading.readsTime
        ? PointValues.of(path, reading.problem.reward().orElseThrow(), time)
        : path.rewards().value(reading.index);
  }

  @Override
  boolean canFireInTime(Transition transition) {
    return canFireBy(transition, observationTimes[observationTimes.length - 1].time.value());
  }

  @Override
  String subject() {
    return Names.some(problems.stream().map(problem -> problem.query().toString()).toList());
  }

  @Override
  public List<Estimate> estimates(Query query) {
    TransientMean problem = Objects.requireNonNull(problemOf.get(query));
    int first = Objects.requireNonNull(firstCells.get(query));
    int size = problem.times().size();
    boolean isProvedConstant =
        IntStream.range(first, first + size)
                .anyMatch(cell -> sample.random[cell] && sample.cells[cell].isConstant())
            && context.reachability().constantValue(problem).isPresent();
    ValueRange range = ValueRange.of(problem, context.net);
    List<Estimate> estimates = new ArrayList<>();
    for (int point = 0; point < size; point++) {
      int cell = first + point;
      estimates.add(
          isProvedConstant
              ? Estimate.exact(sample.cells[cell].mean())
              : estimateAt(problem, problem.times().get(point), cell, range));
    }
    return estimates;
  }

  private Estimate estimateAt(TransientMean problem, double time, int cell, ValueRange range) {
    return switch (problem.functional()) {
      case INTEGRAL ->
          time == 0
              ? Estimate.exact(sample.cells[cell].mean())
              : estimateIntegral(problem, cell, range.scaledBy(time));
      case TIME_AVERAGE -> estimateIntegral(problem, cell, range);
      case VALUE, FIRING_COUNT, SURVIVAL_INDICATOR, FAILURE_INDICATOR -> estimate(cell, range);
    };
  }

  /** On a deterministic path, the integral of a function of time has the quadrature's error. */
  private Estimate estimateIntegral(TransientMean problem, int cell, ValueRange range) {
    if (problem.rewardReadsTime() && context.integrationError == 0 && !sample.random[cell]) {
      double mean = sample.cells[cell].mean();
      return Estimate.within(mean, QUADRATURE_ERROR * Math.abs(mean), Accuracy.ESTIMATED);
    }
    return estimate(cell, range);
  }
}
