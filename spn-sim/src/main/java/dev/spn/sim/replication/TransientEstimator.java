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

  private final Map<Query, Integer> firstCells = new HashMap<>();
  private final Stop[] stops;
  private final Query[] counted;

  /** A time, and what is read there. */
  private record Stop(DoubleDoubleTime time, List<Reading> readings) {}

  /** The subject is a gauge, or else the number of a query that counts firings. */
  private record Reading(int cell, Query query, int subject, boolean readsTime) {}

  /** With a census, the probabilities are those at the last time. */
  public TransientEstimator(SimulationContext lab, List<Query> queries, boolean withCensus) {
    super(lab, queries, queries.stream().mapToInt(query -> query.times().size()).sum(), withCensus);

    Map<Double, List<Reading>> byTime = new TreeMap<>();
    List<Query> counting = new ArrayList<>();
    int cell = 0;
    for (Query query : queries) {
      firstCells.put(query, cell);
      boolean counts = query.kind().countsFirings();
      int subject = counts ? counting.size() : engine.tables().rewardIndex(query);
      if (counts) {
        counting.add(query);
      }
      for (double time : query.times()) {
        byTime
            .computeIfAbsent(time + 0.0, key -> new ArrayList<>())
            .add(new Reading(cell++, query, subject, !counts && query.reward().readsTime()));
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
    return (there, copies) -> new TransientEstimator(there, copies, false).stage();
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
    return switch (reading.query.kind()) {
      case FIRINGS -> (double) (path.count(counted[subject]) - before[subject]);
      case ACCUMULATED -> meters.integral(subject);
      case RELIABILITY -> meters.hasFailed(subject) ? 0 : 1;
      case UNRELIABILITY -> meters.hasFailed(subject) ? 1 : 0;
      case AVERAGE -> time > 0 ? meters.integral(subject) / time : valueAt(reading, path, time);
      default -> valueAt(reading, path, time);
    };
  }

  /** At a crossing, a gauge already shows the instant after it. */
  private static double valueAt(Reading reading, SamplePath path, double time) {
    if (!reading.readsTime) {
      return path.rewards().value(reading.subject);
    }
    return reading
        .query
        .reward()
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
    return Names.some(queries.stream().map(Query::toString).toList());
  }

  @Override
  public List<Estimate> estimates(Query query) {
    int first = Objects.requireNonNull(firstCells.get(query));
    int size = query.times().size();
    boolean isFixed =
        IntStream.range(first, first + size)
                .anyMatch(cell -> sample.random[cell] && sample.cells[cell].isConstant())
            && lab.outlook().constantValue(query).isPresent();
    Query.Kind kind = query.kind();
    ValueRange range =
        kind.watchesFailures() ? ValueRange.PROBABILITY : ValueRange.of(query, lab.net);
    boolean integrates =
        (kind == Query.Kind.ACCUMULATED || kind == Query.Kind.AVERAGE)
            && query.reward().readsTime()
            && lab.noise == 0;
    List<Estimate> estimates = new ArrayList<>();
    for (int point = 0; point < size; point++) {
      double time = query.times().get(point);
      double mean = sample.cells[first + point].mean();
      if (isFixed || (kind == Query.Kind.ACCUMULATED && time == 0)) {
        estimates.add(Estimate.exact(mean));
      } else if (integrates && !sample.random[first + point]) {
        estimates.add(Estimate.within(mean, QUADRATURE * Math.abs(mean), Accuracy.ESTIMATED));
      } else {
        estimates.add(
            estimate(first + point, kind == Query.Kind.ACCUMULATED ? range.times(time) : range));
      }
    }
    return estimates;
  }
}
