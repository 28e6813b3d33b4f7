package dev.spn.sim.replication;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.net.Variable;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.RemoteJobFactory;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.TransientMean;
import dev.spn.sim.path.RewardAccumulator;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.reachability.FixedLaw;
import dev.spn.sim.statistics.ValueRange;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Queries with a time. One path serves them all, at all their times. */
public final class TransientEstimator extends IndependentReplications {
  /** What adaptive quadrature leaves in a path with no chance in it. */
  private static final double QUADRATURE = 1e-10;

  private final Map<Query, TransientMean> problemOf = new HashMap<>();
  private final Map<Query, Integer> firstCells = new HashMap<>();
  private final Stop[] stops;
  private final Query[] counted;

  /** A time, and what is read there. */
  private record Stop(DoubleDoubleTime time, List<Reading> readings) {}

  /** The subject is a gauge, or else the number of a query that counts firings. */
  private record Reading(int cell, TransientMean problem, int subject, boolean readsTime) {}

  /** With a census, the probabilities are those at the last time. */
  public TransientEstimator(
      SimulationContext lab, List<TransientMean> problems, boolean withCensus) {
    super(
        lab,
        problems,
        problems.stream().mapToInt(problem -> problem.times().size()).sum(),
        withCensus);

    Map<Double, List<Reading>> byTime = new TreeMap<>();
    List<Query> counting = new ArrayList<>();
    int cell = 0;
    for (TransientMean problem : problems) {
      Query query = problem.query();
      problemOf.put(query, problem);
      firstCells.put(query, cell);
      boolean counts = problem.reward().isEmpty();
      int subject = counts ? counting.size() : engine.tables().rewardIndex(problem);
      if (counts) {
        counting.add(query);
      }
      for (double time : query.times()) {
        byTime
            .computeIfAbsent(time + 0.0, key -> new ArrayList<>())
            .add(new Reading(cell++, problem, subject, problem.rewardReadsTime()));
      }
    }
    stops =
        byTime.entrySet().stream()
            .map(entry -> new Stop(DoubleDoubleTime.of(entry.getKey()), entry.getValue()))
            .toArray(Stop[]::new);
    counted = counting.toArray(new Query[0]);
  }

  @Override
  RemoteJobFactory<Sample> recipe() {
    return (there, copies) ->
        new TransientEstimator(
                there, copies.stream().map(TransientMean.class::cast).toList(), false)
            .stage();
  }

  @Override
  void replicate(SamplePath path, Sample into) {
    long[] before = new long[counted.length];
    for (int i = 0; i < before.length; i++) {
      before[i] = path.count(counted[i]);
    }
    if (into.census != null) {
      into.census.watch(path);
    }
    boolean ended = false;
    for (Stop stop : stops) {
      ended = ended || path.advance(stop.time, Long.MAX_VALUE) == SamplePath.FAILED;
      boolean certain = path.isDeterministic();
      for (int i = 0; i < stop.readings.size(); i++) {
        Reading reading = stop.readings.get(i);
        into.record(reading.cell, read(reading, path, stop.time.value(), before), certain);
      }
    }
    if (into.census != null) {
      into.census.endAt(path);
    }
  }

  private double read(Reading reading, SamplePath path, double time, long[] before) {
    RewardAccumulator meters = path.rewards();
    int subject = reading.subject;
    return switch (reading.problem.functional()) {
      case FIRING_COUNT -> (double) (path.count(counted[subject]) - before[subject]);
      case INTEGRAL -> meters.integral(subject);
      case SURVIVAL_INDICATOR -> meters.hasFailed(subject) ? 0 : 1;
      case FAILURE_INDICATOR -> meters.hasFailed(subject) ? 1 : 0;
      case TIME_AVERAGE ->
          time > 0 ? meters.integral(subject) / time : valueAt(reading, path, time);
      case VALUE -> valueAt(reading, path, time);
    };
  }

  /** At a crossing, a gauge already shows the instant after it. */
  private static double valueAt(Reading reading, SamplePath path, double time) {
    if (!reading.readsTime) {
      return path.rewards().value(reading.subject);
    }
    return reading
        .problem
        .reward()
        .orElseThrow()
        .estimate(
            leaf ->
                Estimate.exact(
                    leaf instanceof Expression.Tokens tokens
                        ? path.marking()[tokens.place()]
                        : leaf instanceof Variable variable ? path.value(variable) : time))
        .value();
  }

  @Override
  boolean hasTimeFor(Transition transition) {
    double last = stops[stops.length - 1].time.value();
    return transition.isImmediate()
        || (last > 0
            && FixedLaw.of(lab.compiled, transition)
                .flatMap(DelayLaw::cdf)
                .map(cdf -> cdf.applyAsDouble(last) > 0)
                .orElse(true));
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
            && lab.outlook().constantValue(problem).isPresent();
    ValueRange range = ValueRange.of(problem, lab.net);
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
              : estimateIntegral(problem, cell, range.times(time));
      case TIME_AVERAGE -> estimateIntegral(problem, cell, range);
      case VALUE, FIRING_COUNT, SURVIVAL_INDICATOR, FAILURE_INDICATOR -> estimate(cell, range);
    };
  }

  /** On a deterministic path, the integral of a function of time has the quadrature's error. */
  private Estimate estimateIntegral(TransientMean problem, int cell, ValueRange range) {
    if (problem.rewardReadsTime() && lab.noise == 0 && !sample.random[cell]) {
      double mean = sample.cells[cell].mean();
      return Estimate.within(mean, QUADRATURE * Math.abs(mean), Accuracy.ESTIMATED);
    }
    return estimate(cell, range);
  }
}
