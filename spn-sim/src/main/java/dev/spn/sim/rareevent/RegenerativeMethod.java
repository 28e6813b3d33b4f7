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
 * How each kind of query follows from weighted paths. What is tiny is summed in units of about its
 * size, so that its square does not underflow.
 */
final class RegenerativeMethod {
  /** So many replications also check that the net comes home from its initial marking. */
  private static final int LEAD_INS = 256;

  /** A mission of more cycles would take too long to play. */
  private static final double MOST_CYCLES = 1e5;

  private static final ValueRange ANY =
      new ValueRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  // The ratios of a steady-state problem: the measure itself, and the rate of its rare part.
  private static final int MEASURE = 0;
  private static final int RARE_RATE = 1;

  // The ratios of a time to failure.
  private static final int CYCLES = 0;
  private static final int LEAD_TIME = 1;
  private static final int LEAD_HITS = 2;
  private static final int HIT_TIME = 3;
  private static final int AGE = 4;

  private final PilotRun survey;
  private final WeightedReplications.Source source;
  private final double unit;
  private final double memory;

  /**
   * One value of a query, and the series that it comes from.
   *
   * @param amount how much of the event was seen, which is too little if a way to it is missed
   */
  record Point(
      WeightedReplications series, Supplier<Estimate> estimate, Supplier<Estimate> amount) {
    /** For a probability of the event. */
    Point(WeightedReplications series, Supplier<Estimate> estimate) {
      this(series, estimate, estimate);
    }
  }

  /**
   * For a method whose cycles hit with about the chance {@code unit}.
   *
   * @param memory about how long the net takes to forget a marking; infinite if it may never
   */
  RegenerativeMethod(
      PilotRun survey, WeightedReplications.Source source, double unit, double memory) {
    this.memory = memory;
    this.survey = survey;
    this.source = source;
    this.unit = unit;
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
    return survey.target.problem.match(
        ratio -> List.of(steadyState(ratio)), this::curve, mttf -> List.of(timeToFailure()));
  }

  private Point timeToFailure() {
    WeightedReplications lifetimes = lifetimes();
    return new Point(
        lifetimes, () -> mttf(lifetimes), () -> map(mttf(lifetimes), value -> 1 / value));
  }

  private Point steadyState(SteadyStateRatio problem) {
    WeightedReplications series = cycles(problem);
    return new Point(
        series,
        () ->
            switch (problem.numerator()) {
              case REWARD, FIRINGS -> mean(series, problem);
              case DOWN_TIME -> series.estimate(MEASURE, ValueRange.NOT_NEGATIVE);
              case UP_TIME, ELAPSED_TIME ->
                  map(series.estimate(MEASURE, ValueRange.NOT_NEGATIVE), value -> value / unit);
            },
        () -> map(series.estimate(RARE_RATE, ANY), value -> value * unit));
  }

  /** The renewal-reward theorem: a long-run mean is a ratio of the means of one cycle. */
  private WeightedReplications cycles(SteadyStateRatio problem) {
    boolean hasRareNumerator = RareEvent.hasRareNumerator(problem);
    return new WeightedReplications(
        source,
        2,
        (sampler, replication, into) -> {
          if (survey.regenerates && replication < LEAD_INS) {
            sampler.leadIn(new CycleSums());
          }
          CycleSums cycle = new CycleSums();
          sampler.cycle(cycle);
          // The reward of a condition is its value less 1, which integrates to minus the down time.
          double numerator =
              switch (problem.numerator()) {
                case REWARD, FIRINGS -> cycle.reward / unit;
                case UP_TIME -> cycle.time + cycle.reward;
                case DOWN_TIME -> -cycle.reward / unit;
                case ELAPSED_TIME -> cycle.time;
              };
          double denominator =
              switch (problem.denominator()) {
                case TIME -> cycle.time;
                case FAILURES -> cycle.hits / unit;
              };
          into.ratios[MEASURE].add(numerator, denominator);
          double amount = (hasRareNumerator ? cycle.reward : cycle.hits) / unit;
          into.ratios[RARE_RATE].add(amount, cycle.time);
          into.weigh(amount);
        });
  }

  private Estimate mean(WeightedReplications series, SteadyStateRatio problem) {
    ValueRange range = ValueRange.of(problem, source.lab().net);
    Estimate mean = map(series.estimate(MEASURE, ANY), value -> survey.target.usual + value * unit);
    return range.interval(mean.value(), mean.value() - mean.lower(), mean.upper() - mean.value());
  }

  private WeightedReplications lifetimes() {
    return new WeightedReplications(
        source,
        5,
        (sampler, replication, into) -> {
          CycleSums lead = new CycleSums();
          CycleSums cycle = new CycleSums();
          sampler.leadIn(lead);
          sampler.cycle(cycle);
          into.ratios[CYCLES].add(cycle.time, cycle.hits / unit);
          into.ratios[LEAD_TIME].add(lead.time, 1);
          into.ratios[LEAD_HITS].add(lead.hits, 1);
          into.ratios[HIT_TIME].add(cycle.hitTimes / unit, cycle.hits / unit);
          into.ratios[AGE].add(cycle.age, cycle.time);
          into.weigh(cycle.hits / unit);
        });
  }

  /** From home, it is the mean cycle over the chance that a cycle hits. */
  private Estimate mttf(WeightedReplications series) {
    Estimate fromHome =
        map(series.estimate(CYCLES, ValueRange.NOT_NEGATIVE), value -> value / unit);
    Estimate lead = series.estimate(LEAD_TIME, ValueRange.NOT_NEGATIVE);
    Estimate early = series.estimate(LEAD_HITS, ValueRange.PROBABILITY);
    return between(
        lead.value() + (1 - early.value()) * fromHome.value(),
        lead.lower() + (1 - early.upper()) * fromHome.lower(),
        lead.upper() + (1 - early.lower()) * fromHome.upper());
  }

  /** Times within a factor of 2 share their paths, which are forced to end by the last of them. */
  private List<Point> curve(TransientMean problem) {
    double precision = source.lab().options.precision();
    double endless =
        Math.max(
            survey.cycleTime * Math.max(1000, 100 / precision),
            Double.isInfinite(memory)
                ? memory
                : Math.min(MOST_CYCLES * survey.cycleTime, 5 * memory / precision));
    NavigableSet<Double> open = new TreeSet<>(problem.times());
    Map<Double, Point> byTime = new HashMap<>();
    WeightedReplications lifetimes = lifetimes();
    while (!open.isEmpty()) {
      double last = open.last();
      if (last > endless && unit < precision / 20) {
        open.remove(last);
        byTime.put(last, new Point(lifetimes, () -> afterManyCycles(lifetimes, last)));
        continue;
      }
      Set<Double> near = open.tailSet(last / 2, true);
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
                        missions.estimate(cell, new ValueRange(0, 1 / unit)),
                        value -> Math.min(1, value * unit))));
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
                          point.series,
                          () -> map(point.estimate.get(), value -> 1 - value),
                          point.amount);
                  case VALUE, INTEGRAL, TIME_AVERAGE, FIRING_COUNT ->
                      throw new IllegalArgumentException(problem + " is not supported");
                })
        .toList();
  }

  private WeightedReplications missions(double[] times) {
    return new WeightedReplications(
        source,
        times.length,
        (sampler, replication, into) -> {
          CycleSums mission = new CycleSums(times);
          sampler.mission(mission);
          for (int i = 0; i < times.length; i++) {
            into.ratios[i].add(mission.hitsBy[i] / unit, 1);
          }
          into.weigh(mission.hitsBy[0] / unit);
        });
  }

  /**
   * After many cycles that seldom hit, the time to the event is exponential (Keilson, Markov Chain
   * Models, 1979). The bounds allow for the length of a cycle, and for its chance to hit.
   */
  private Estimate afterManyCycles(WeightedReplications series, double time) {
    Estimate mean = series.estimate(CYCLES, ValueRange.NOT_NEGATIVE);
    Estimate early = series.estimate(LEAD_HITS, ValueRange.PROBABILITY);
    RatioOfMeans cycles = series.ratio(CYCLES);
    double delay =
        Math.max(cycles.top.mean(), series.ratio(AGE).value())
            + series.ratio(LEAD_TIME).value()
            + (series.hasHits() ? series.ratio(HIT_TIME).value() : 0);
    double slack = 2 * (delay / time + cycles.bottom.mean() * unit);
    DoubleBinaryOperator by =
        (first, exposure) -> first - (1 - first) * Math.expm1(-Math.max(0, exposure) * unit);
    return between(
        by.applyAsDouble(early.value(), time / mean.value()),
        by.applyAsDouble(early.lower(), time * (1 - slack) / mean.upper()),
        by.applyAsDouble(early.upper(), time * (1 + slack) / mean.lower()));
  }

  /** Through a monotone function. */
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
