package dev.spn.sim.steadystate;

import dev.spn.api.net.Query;
import dev.spn.sim.estimator.FiringCounts;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.estimator.StateOccupancy;
import dev.spn.sim.quantity.QuantitySample;
import dev.spn.sim.statistics.RatioOfMeans;
import dev.spn.sim.statistics.StationarityStatistics;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statistics of a round, which is all the runs of one {@link RunPlan}. */
final class RunStatistics implements Serializable {
  private static final int MAX_FINAL_MARKINGS = 16;

  final RatioStatistics[] ratios;

  /** For each statistic, the values of its quantity. */
  final QuantitySample[] quantities;

  /** For each run, its value of each problem; none unless samples are logged. */
  final List<double[]> rows = new ArrayList<>();

  /** For each place and then each variable, its value at one random instant of each batch. */
  final StationarityStatistics[] stateSamples;

  /** The times of those instants. */
  final StationarityStatistics sampleTimes = new StationarityStatistics();

  final FiringCounts firingsInWindows;
  final FiringCounts firingsInRuns;
  final @Nullable StateOccupancy occupancy;

  /** The markings at the ends of the first few runs that did not die. */
  final List<int[]> finalMarkings = new ArrayList<>();

  /** The most tokens that each place had at the sampled instants. */
  final int[] maxTokens;

  /** When the earliest window started. */
  double earliestWindowStart = Double.POSITIVE_INFINITY;

  /** The simulated time of all runs, including their warm-ups. */
  double totalTime;

  long runs;
  long events;

  /** The total length of the windows. */
  double observedTime;

  /** The runs in whose windows nothing could change any more, not even a reward. */
  long deadBeforeWindow;

  /** The runs that reached a dead marking during their windows. */
  long diedInWindow;

  /** Whether any run depended on a random number. */
  boolean isRandom;

  /**
   * The latest time at which a formula was due to change, more than a window's length after the end
   * of a run; 0 if there was none.
   */
  double lateCrossing;

  /** The observations of one problem: its numerator and denominator, per batch and per run. */
  static final class RatioStatistics implements Serializable {
    final RatioOfMeans runMeans;
    final RatioOfMeans batchMeans;
    final StationarityStatistics numerator = new StationarityStatistics();
    final StationarityStatistics denominator = new StationarityStatistics();

    RatioStatistics(double resolution) {
      runMeans = new RatioOfMeans(resolution);
      batchMeans = new RatioOfMeans(resolution);
    }

    void add(double[] numerators, double[] denominators) {
      double numeratorSum = 0;
      double denominatorSum = 0;
      for (int batch = 0; batch < numerators.length; batch++) {
        batchMeans.add(numerators[batch], denominators[batch]);
        numeratorSum += numerators[batch];
        denominatorSum += denominators[batch];
      }
      runMeans.add(numeratorSum / numerators.length, denominatorSum / numerators.length);
      numerator.add(numerators);
      denominator.add(denominators);
    }

    void merge(RatioStatistics other) {
      runMeans.merge(other.runMeans);
      batchMeans.merge(other.batchMeans);
      numerator.merge(other.numerator);
      denominator.merge(other.denominator);
    }
  }

  RunStatistics(
      SimulationContext context, int problems, List<Query> statistics, boolean withOccupancy) {
    quantities =
        statistics.stream()
            .map(query -> new QuantitySample(query, context.options.precision()))
            .toArray(QuantitySample[]::new);
    ratios = new RatioStatistics[problems];
    Arrays.setAll(ratios, problem -> new RatioStatistics(context.integrationError));
    stateSamples =
        new StationarityStatistics[context.net.places().size() + context.net.variables().size()];
    Arrays.setAll(stateSamples, place -> new StationarityStatistics());
    maxTokens = new int[context.net.places().size()];
    firingsInWindows = new FiringCounts(context.net);
    firingsInRuns = new FiringCounts(context.net);
    occupancy = withOccupancy ? new StateOccupancy(context) : null;
  }

  boolean allRunsDead() {
    return deadBeforeWindow == runs;
  }

  double timePerEvent() {
    return totalTime / (double) events;
  }

  void addFinalMarking(int[] marking) {
    if (finalMarkings.size() < MAX_FINAL_MARKINGS) {
      finalMarkings.add(marking.clone());
    }
  }

  void merge(RunStatistics other) {
    for (int problem = 0; problem < ratios.length; problem++) {
      ratios[problem].merge(other.ratios[problem]);
    }
    for (int place = 0; place < stateSamples.length; place++) {
      stateSamples[place].merge(other.stateSamples[place]);
    }
    for (int i = 0; i < quantities.length; i++) {
      quantities[i].merge(other.quantities[i]);
    }
    rows.addAll(other.rows);
    sampleTimes.merge(other.sampleTimes);
    firingsInWindows.merge(other.firingsInWindows);
    firingsInRuns.merge(other.firingsInRuns);
    if (occupancy != null && other.occupancy != null) {
      occupancy.merge(other.occupancy);
    }
    other.finalMarkings.forEach(this::addFinalMarking);
    Arrays.setAll(maxTokens, place -> Math.max(maxTokens[place], other.maxTokens[place]));
    earliestWindowStart = Math.min(earliestWindowStart, other.earliestWindowStart);
    totalTime += other.totalTime;
    runs += other.runs;
    events += other.events;
    observedTime += other.observedTime;
    deadBeforeWindow += other.deadBeforeWindow;
    diedInWindow += other.diedInWindow;
    isRandom |= other.isRandom;
    lateCrossing = Math.max(lateCrossing, other.lateCrossing);
  }
}
