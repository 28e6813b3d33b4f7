package dev.spn.sim.rareevent;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.measure.TransientMean;
import dev.spn.sim.rareevent.regenerative.CycleSums;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import dev.spn.sim.statistics.RatioOfMeans;
import dev.spn.sim.statistics.ValueRange;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;

/**
 * The regenerative method: expresses each problem through the means of weighted cycles. Tiny sums
 * are divided by about their expected size, so that their squares do not underflow.
 */
final class RegenerativeMethod {
  /** So many replications also check that the initial marking leads to the regeneration state. */
  private static final int INITIAL_CYCLES = 256;

  /** A mission of more cycles would take too long to simulate. */
  private static final double MAX_CYCLES_PER_MISSION = 1e5;

  private static final ValueRange ANY =
      new ValueRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  // The ratios of a steady-state problem: the measure itself, and the rate of its rare part.
  private static final int MEASURE = 0;
  private static final int RARE_RATE = 1;

  // The ratios of a time to failure.
  private static final int CYCLES = 0;
  private static final int INITIAL_TIME = 1;
  private static final int INITIAL_HITS = 2;
  private static final int HIT_TIME = 3;
  private static final int AGE = 4;

  private final PilotRun pilotRun;
  private final WeightedReplications.Source source;
  private final double scale;
  private final double relaxationTime;

  /**
   * The estimate at one of a query's times, or its only one.
   *
   * @param replications the sample that it comes from
   * @param magnitude how much of the event was seen, which is too little if a way to it is missed
   */
  record Point(
      WeightedReplications replications,
      Supplier<Estimate> estimate,
      Supplier<Estimate> magnitude) {
    /** For a probability of the event, which is its own magnitude. */
    Point(WeightedReplications replications, Supplier<Estimate> estimate) {
      this(replications, estimate, estimate);
    }
  }

  /**
   * For the event of a pilot run.
   *
   * @param scale about the probability that one cycle hits the event
   * @param relaxationTime about how long the net takes to forget a marking; infinite if it may
   *     never do so
   */
  RegenerativeMethod(
      PilotRun pilotRun, WeightedReplications.Source source, double scale, double relaxationTime) {
    this.relaxationTime = relaxationTime;
    this.pilotRun = pilotRun;
    this.source = source;
    this.scale = scale;
  }

  /** Whether there is an estimator here for a problem. */
  static boolean supports(EstimationProblem problem) {
    return problem.match(
        ratio -> true,
        mean ->
            switch (mean.functional()) {
              case SURVIVAL_INDICATOR, FAILURE_INDICATOR -> true;
              case VALUE, INTEGRAL, TIME_AVERAGE, FIRING_COUNT -> false;
            },
        mttf -> true);
  }

  /** A point for each of the query's times, or its only one. */
  List<Point> points() {
    return pilotRun.event.problem.match(
        ratio -> List.of(steadyState(ratio)), this::curve, mttf -> List.of(timeToFailure()));
  }

  private Point timeToFailure() {

    WeightedReplications lifetimes = lifetimes();
    return new Point(
        lifetimes, () -> mttf(lifetimes), () -> map(mttf(lifetimes), value -> 1 / value));
  }

  private Point steadyState(SteadyStateRatio problem) {
    WeightedReplications replications = cycles(problem);
    return new Point(
        replications,
        () ->
            switch (problem.numerator()) {
              case REWARD, FIRINGS -> mean(replications, problem);
              case DOWN_TIME -> replications.estimate(MEASURE, ValueRange.NOT_NEGATIVE);
              case UP_TIME, ELAPSED_TIME ->
                  map(
                      replications.estimate(MEASURE, ValueRange.NOT_NEGATIVE),
                      value -> value / scale);
            },
        () -> map(replications.estimate(RARE_RATE, ANY), value -> value * scale));
  }

  /** The renewal-reward theorem: a long-run mean is a ratio of the means of one cycle. */
  private WeightedReplications cycles(SteadyStateRatio problem) {
    boolean hasRareNumerator = RareEvent.hasRareNumerator(problem);
    return new WeightedReplications(
        source,
        2,
        (sampler, replication, into) -> {
          if (pilotRun.regenerates && replication < INITIAL_CYCLES) {
            sampler.initialCycle(new CycleSums());
          }
          CycleSums cycle = new CycleSums();
          sampler.cycle(cycle);
          // For a condition, cycle.reward integrates its value less 1, so it is minus the down
          // time.
          double numerator =
              switch (problem.numerator()) {
                case REWARD, FIRINGS -> cycle.reward / scale;
                case UP_TIME -> cycle.time + cycle.reward;
                case DOWN_TIME -> -cycle.reward / scale;
                case ELAPSED_TIME -> cycle.time;
              };
          double denominator =
              switch (problem.denominator()) {
                case TIME -> cycle.time;
                case FAILURES -> cycle.hits / scale;
              };
          into.ratios[MEASURE].add(numerator, denominator);
          double magnitude = (hasRareNumerator ? cycle.reward : cycle.hits) / scale;
          into.ratios[RARE_RATE].add(magnitude, cycle.time);
          into.addWeight(magnitude);
        });
  }

  private Estimate mean(WeightedReplications replications, SteadyStateRatio problem) {
    ValueRange range = ValueRange.of(problem, source.context().net);
    Estimate mean =
        map(
            replications.estimate(MEASURE, ANY),
            value -> pilotRun.event.usualReward + value * scale);
    return range.interval(mean.value(), mean.value() - mean.lower(), mean.upper() - mean.value());
  }

  /** Each replication is an initial cycle and an ordinary one, both of which end at a hit. */
  private WeightedReplications lifetimes() {
    return new WeightedReplications(
        source,
        5,
        (sampler, replication, into) -> {
          CycleSums initial = new CycleSums();
          CycleSums cycle = new CycleSums();
          sampler.initialCycle(initial);
          sampler.cycle(cycle);
          into.ratios[CYCLES].add(cycle.time, cycle.hits / scale);
          into.ratios[INITIAL_TIME].add(initial.time, 1);
          into.ratios[INITIAL_HITS].add(initial.hits, 1);
          into.ratios[HIT_TIME].add(cycle.hitTimeSum / scale, cycle.hits / scale);
          into.ratios[AGE].add(cycle.ageIntegral, cycle.time);
          into.addWeight(cycle.hits / scale);
        });
  }

  /**
   * From the regeneration state, the mean time to failure is a cycle's mean length over its
   * probability of a hit. The initial cycle, which may hit too, comes before that.
   */
  private Estimate mttf(WeightedReplications replications) {
    Estimate fromRegeneration =
        map(replications.estimate(CYCLES, ValueRange.NOT_NEGATIVE), value -> value / scale);
    Estimate initial = replications.estimate(INITIAL_TIME, ValueRange.NOT_NEGATIVE);
    Estimate initialHit = replications.estimate(INITIAL_HITS, ValueRange.PROBABILITY);
    return between(
        initial.value() + (1 - initialHit.value()) * fromRegeneration.value(),
        initial.lower() + (1 - initialHit.upper()) * fromRegeneration.lower(),
        initial.upper() + (1 - initialHit.lower()) * fromRegeneration.upper());
  }

  /**
   * A point for each time. Times within a factor of 2 share their paths, which are forced to end by
   * the last of them.
   */
  private List<Point> curve(TransientMean problem) {
    double precision = source.context().options.precision();
    double longMission =
        Math.max(
            pilotRun.meanCycleTime * Math.max(1000, 100 / precision),
            Double.isInfinite(relaxationTime)
                ? relaxationTime
                : Math.min(
                    MAX_CYCLES_PER_MISSION * pilotRun.meanCycleTime,
                    5 * relaxationTime / precision));
    NavigableSet<Double> remaining = new TreeSet<>(problem.times());
    Map<Double, Point> byTime = new HashMap<>();
    WeightedReplications lifetimes = lifetimes();
    while (!remaining.isEmpty()) {
      double last = remaining.last();
      if (last > longMission && scale < precision / 20) {
        remaining.remove(last);
        byTime.put(last, new Point(lifetimes, () -> exponentialLimit(lifetimes, last)));
        continue;
      }
      Set<Double> near = remaining.tailSet(last / 2, true);
      double[] times = near.stream().mapToDouble(time -> time).toArray();
      near.clear();
      WeightedReplications missions = missions(times);
      for (int i = 0; i < times.length; i++) {
        int cell = i;
        byTime.put(
            times[i],
            new Point(
                missions,
                () ->
                    map(
                        missions.estimate(cell, new ValueRange(0, 1 / scale)),
                        value -> Math.min(1, value * scale))));
      }
    }
    return problem.times().stream()
        .map(time -> Objects.requireNonNull(byTime.get(time)))
        .map(
            point ->
                switch (problem.functional()) {
                  case FAILURE_INDICATOR -> point;
                  case SURVIVAL_INDICATOR ->
                      new Point(
                          point.replications,
                          () -> map(point.estimate.get(), value -> 1 - value),
                          point.magnitude);
                  case VALUE, INTEGRAL, TIME_AVERAGE, FIRING_COUNT ->
                      throw new IllegalArgumentException(problem + " is not supported");
                })
        .toList();
  }

  /**
   * Each replication runs from the initial marking to a hit, or to the last of some rising times.
   */
  private WeightedReplications missions(double[] times) {
    return new WeightedReplications(
        source,
        times.length,
        (sampler, replication, into) -> {
          CycleSums mission = new CycleSums(times);
          sampler.mission(mission);
          for (int i = 0; i < times.length; i++) {
            into.ratios[i].add(mission.hitsBy[i] / scale, 1);
          }
          into.addWeight(mission.hitsBy[0] / scale);
        });
  }

  /**
   * The probability of a hit by a time that spans many cycles. The time to a rare event is then
   * nearly exponential (Keilson, Markov Chain Models, 1979), and the bounds are widened for the
   * error of that, by the length of a cycle and its probability of a hit.
   */
  private Estimate exponentialLimit(WeightedReplications replications, double time) {
    Estimate mean = replications.estimate(CYCLES, ValueRange.NOT_NEGATIVE);
    Estimate initialHit = replications.estimate(INITIAL_HITS, ValueRange.PROBABILITY);
    RatioOfMeans cycles = replications.ratio(CYCLES);
    double delay =
        Math.max(cycles.numerator.mean(), replications.ratio(AGE).value())
            + replications.ratio(INITIAL_TIME).value()
            + (replications.hasHits() ? replications.ratio(HIT_TIME).value() : 0);
    double slack = 2 * (delay / time + cycles.denominator.mean() * scale);
    DoubleBinaryOperator failedBy =
        (first, exposure) -> first - (1 - first) * Math.expm1(-Math.max(0, exposure) * scale);
    return between(
        failedBy.applyAsDouble(initialHit.value(), time / mean.value()),
        failedBy.applyAsDouble(initialHit.lower(), time * (1 - slack) / mean.upper()),
        failedBy.applyAsDouble(initialHit.upper(), time * (1 + slack) / mean.lower()));
  }

  /** The image of an interval under a monotone function. */
  private static Estimate map(Estimate estimate, DoubleUnaryOperator function) {
    return between(
        function.applyAsDouble(estimate.value()),
        function.applyAsDouble(estimate.lower()),
        function.applyAsDouble(estimate.upper()));
  }

  /** The bounds may come in either order, and are rounded outward. */
  private static Estimate between(double value, double one, double other) {
    double lower = Math.min(value, Math.min(one, other));
    double upper = Math.max(value, Math.max(one, other));
    return new Estimate(
        value,
        lower == 0 ? 0 : Math.nextDown(lower),
        upper == 0 || upper == 1 ? upper : Math.nextUp(upper),
        Accuracy.CONFIDENCE);
  }
}
