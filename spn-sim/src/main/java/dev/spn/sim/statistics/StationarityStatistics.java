package dev.spn.sim.statistics;

import java.io.Serializable;

/** Tests whether a quantity has settled, from its values in the batches of independent runs. */
public final class StationarityStatistics implements Serializable {
  private final SampleMoments early = new SampleMoments();
  private final SampleMoments late = new SampleMoments();
  private final SampleMoments rise = new SampleMoments();
  private double deviations;
  private double steps;
  private long batches;

  /** Adds a run, of a multiple of four batches. */
  public void add(double[] values) {
    int quarter = values.length / 4;
    double first = mean(values, 0, quarter);
    double rest = mean(values, quarter, values.length);
    early.add(first);
    late.add(mean(values, 3 * quarter, values.length));
    rise.add(rest - first);
    double mean = (first + 3 * rest) / 4;
    for (int i = 0; i < values.length; i++) {
      double step = i == 0 ? 0 : values[i] - values[i - 1];
      deviations += (values[i] - mean) * (values[i] - mean);
      steps += step * step;
    }
    batches += values.length;
  }

  /** Adds other runs. */
  public void merge(StationarityStatistics other) {
    early.merge(other.early);
    late.merge(other.late);
    rise.merge(other.rise);
    deviations += other.deviations;
    steps += other.steps;
    batches += other.batches;
  }

  /** The mean of the first quarters. */
  public double early() {
    return early.mean();
  }

  /** The mean of the last quarters. */
  public double late() {
    return late.mean();
  }

  /** Whether the batches of a run differ by more than this share of their size. */
  public boolean varies(double share) {
    return Math.sqrt(deviations / (double) batches)
        > share * Math.max(Math.abs(early()), Math.abs(late()));
  }

  /** Whether the first quarter differs from the rest by more than so many standard errors. */
  public boolean hasTrend(double errors) {
    return rise.count() >= ConfidenceIntervals.FEW_RUNS
        && Math.abs(rise.mean()) > errors * rise.standardError();
  }

  /**
   * The correlation of neighbouring batches, by von Neumann's ratio, less two of its standard
   * errors.
   */
  public double correlation() {
    return deviations == 0 ? 0 : 1 - steps / (2 * deviations) - 2 / Math.sqrt((double) batches);
  }

  private static double mean(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum / (to - from);
  }
}
