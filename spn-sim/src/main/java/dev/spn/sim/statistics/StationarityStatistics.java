package dev.spn.sim.statistics;

import java.io.Serializable;

/**
 * Tests whether a quantity is stationary, from its batch means in independent runs. One test
 * compares the first quarter of each run with the rest; the other is von Neumann's ratio, for
 * correlation between neighbouring batches.
 */
public final class StationarityStatistics implements Serializable {
  private final SampleMoments early = new SampleMoments();
  private final SampleMoments late = new SampleMoments();
  private final SampleMoments trend = new SampleMoments();
  private double squaredDeviations;
  private double squaredSteps;
  private long batches;

  /** Adds the batch means of a run. Their number must be a multiple of four. */
  public void add(double[] values) {
    int quarter = values.length / 4;
    double first = mean(values, 0, quarter);
    double rest = mean(values, quarter, values.length);
    early.add(first);
    late.add(mean(values, 3 * quarter, values.length));
    trend.add(rest - first);
    double mean = (first + 3 * rest) / 4;
    for (int i = 0; i < values.length; i++) {
      double step = i == 0 ? 0 : values[i] - values[i - 1];
      squaredDeviations += (values[i] - mean) * (values[i] - mean);
      squaredSteps += step * step;
    }
    batches += values.length;
  }

  /** Adds other runs. */
  public void merge(StationarityStatistics other) {
    early.merge(other.early);
    late.merge(other.late);
    trend.merge(other.trend);
    squaredDeviations += other.squaredDeviations;
    squaredSteps += other.squaredSteps;
    batches += other.batches;
  }

  /** The mean over the first quarter of each run. */
  public double early() {
    return early.mean();
  }

  /** The mean over the last quarter of each run. */
  public double late() {
    return late.mean();
  }

  /** Whether the standard deviation within runs exceeds this fraction of the values' size. */
  public boolean varies(double relativeSpread) {
    return Math.sqrt(squaredDeviations / (double) batches)
        > relativeSpread * Math.max(Math.abs(early()), Math.abs(late()));
  }

  /** Whether the first quarter differs from the rest by more than so many standard errors. */
  public boolean hasTrend(double standardErrors) {
    return trend.count() >= ConfidenceIntervals.FEW_RUNS
        && Math.abs(trend.mean()) > standardErrors * trend.standardError();
  }

  /**
   * A lower bound on the lag-1 autocorrelation of the batch means: its estimate by von Neumann's
   * ratio, less two standard errors.
   */
  public double correlation() {
    return squaredDeviations == 0
        ? 0
        : 1 - squaredSteps / (2 * squaredDeviations) - 2 / Math.sqrt((double) batches);
  }

  private static double mean(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum / (to - from);
  }
}
