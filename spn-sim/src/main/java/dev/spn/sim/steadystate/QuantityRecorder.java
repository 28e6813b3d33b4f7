package dev.spn.sim.steadystate;

import dev.spn.api.net.Quantity;
import dev.spn.api.net.Query;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.PointValues;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.quantity.QuantitySample;
import dev.spn.sim.quantity.TokenQueues;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Observes the quantities of steady-state statistics along one path. A function of the marking is
 * weighed by the time that it holds, one of the time or of a variable is read at the instants of a
 * Poisson process, and a response time counts when its token leaves.
 */
final class QuantityRecorder {
  /** Identifies the stream of its own choices. No transition can have it as its seed. */
  private static final long STREAM = Long.MIN_VALUE + 1;

  private static final int MIN_INSTANTS = 512;

  private final List<Query> statistics;
  private final SamplePath path;
  private final long seed;
  private final RandomStream random = GeneratorKind.XOSHIRO256.newStream();
  private final List<TokenQueues> queues = new ArrayList<>();

  /**
   * The statistics that are weighed by time, the reward of each, and those that are read at
   * instants.
   */
  private final int[] weighed;

  private final int[] rewards;
  private final int[] sampled;
  private final DoubleDoubleTime lastFiring = new DoubleDoubleTime();
  private final DoubleDoubleTime nextInstant = new DoubleDoubleTime();
  private QuantitySample[] samples = new QuantitySample[0];
  private long eventsAtStart;
  private double spacing;

  /** The group of the present batch; negative during the warm-up. */
  private int group;

  QuantityRecorder(
      SimulationContext context, FiringTables tables, List<Query> statistics, SamplePath path) {
    this.statistics = statistics;
    this.path = path;
    seed = context.options.seed();
    IntPredicate isResponse = i -> statistics.get(i).quantity().kind() == Quantity.Kind.RESPONSE;
    IntPredicate readsTime = i -> function(i).reward().readsTime();
    weighed =
        IntStream.range(0, statistics.size()).filter(isResponse.or(readsTime).negate()).toArray();
    rewards =
        IntStream.of(weighed)
            .map(i -> tables.rewardIndex(EstimationProblem.of(function(i))))
            .toArray();
    sampled = IntStream.range(0, statistics.size()).filter(readsTime).toArray();
    // The statistics of one set of places follow the same tokens.
    IntStream.range(0, statistics.size())
        .filter(isResponse)
        .boxed()
        .collect(
            Collectors.groupingBy(
                i -> statistics.get(i).quantity().places(),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .forEach(
            same ->
                queues.add(
                    new TokenQueues(
                        context.compiled,
                        statistics.get(same.get(0)).quantity(),
                        path,
                        random,
                        stay -> same.forEach(i -> record(i, stay, 1)))));
  }

  private Query function(int statistic) {
    return statistics.get(statistic).quantity().reward().orElseThrow();
  }

  /** Starts to follow a path that has just been restarted. */
  void startRun(long run, QuantitySample[] into) {
    samples = into;
    group = -1;
    eventsAtStart = path.events();
    random.restart(seed, run, STREAM);
    queues.forEach(TokenQueues::restart);
    path.observe(queues.isEmpty() ? null : this::beforeFiring);
  }

  /** Starts to record, for a window of this length. */
  void startWindow(double length) {
    if (weighed.length > 0) {
      path.observe(this::beforeFiring);
    }
    lastFiring.set(path.now());
    nextInstant.set(path.now());
    // The warm-up is about an eighth of the window, so there are about as many instants as events.
    spacing = length / Math.max(MIN_INSTANTS, 8.0 * (double) (path.events() - eventsAtStart));
    drawInstant();
  }

  /** Puts what is observed from now on into a group. */
  void setGroup(int next) {
    group = next;
  }

  /** Advances the path to a time, and records all up to there. */
  void advance(DoubleDoubleTime end) {
    while (sampled.length > 0 && end.since(nextInstant) > 0) {
      path.advance(nextInstant, Long.MAX_VALUE);
      for (int i : sampled) {
        record(i, PointValues.of(path, function(i).reward(), nextInstant.value()), spacing);
      }
      drawInstant();
    }
    path.advance(end, Long.MAX_VALUE);
    recordStay();
  }

  private void drawInstant() {
    nextInstant.add(-spacing * Math.log1p(-random.nextDouble()), 0);
  }

  private void beforeFiring(int transition) {
    recordStay();
    for (int i = 0; i < queues.size(); i++) {
      queues.get(i).beforeFiring(transition);
    }
  }

  private void recordStay() {
    double stay = weighed.length == 0 ? 0 : path.now().since(lastFiring);
    if (stay > 0) {
      for (int i = 0; i < weighed.length; i++) {
        record(weighed[i], path.rewards().value(rewards[i]), stay);
      }
      lastFiring.set(path.now());
    }
  }

  private void record(int statistic, double value, double weight) {
    if (group >= 0) {
      samples[statistic].add(
          group, QuantitySample.scaled(value, statistics.get(statistic)), weight);
    }
  }
}
