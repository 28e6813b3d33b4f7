package dev.spn.sim.statistics;

import java.io.Serializable;

/**
 * The mean, variance and skewness of a sample, updated in one pass and mergeable (Pébay, Sandia
 * report 2008-6212). O(1) time per observation, and O(1) space.
 */
public final class SampleMoments implements Serializable {
  private static final double ROUNDING = 1e-12;

  /** Observations whose relative difference is below this differ by numerical error alone. */
  private final double resolution;

  private double count;
  private double mean;
  private double squares;
  private double cubes;

  /** An empty sample of observations that are exact but for rounding. */
  public SampleMoments() {
    this(0);
  }

  /** An empty sample of observations with this relative numerical error. */
  public SampleMoments(double resolution) {
    this.resolution = Math.max(ROUNDING, resolution);
  }

  /** The sample of so many trials, of which some gave 1 and the others 0. */
  public static SampleMoments ofIndicator(long hits, long trials) {
    SampleMoments ones = new SampleMoments();
    ones.count = hits;
    ones.mean = 1;
    return ones.paddedWithZeros(trials);
  }

  /** Adds an observation. */
  public void add(double value) {
    double before = count++;
    double gap = value - mean;
    double step = gap / count;
    double term = gap * step * before;
    mean += step;
    cubes += term * step * (count - 2) - 3 * step * squares;
    squares += term;
  }

  /** Adds another sample. */
  public void merge(SampleMoments other) {
    if (other.count == 0) {
      return;
    }
    double a = count;
    double b = other.count;
    count = a + b;
    double gap = other.mean - mean;
    cubes +=
        other.cubes
            + gap * gap * gap * a * b * (a - b) / (count * count)
            + 3 * gap * (a * other.squares - b * squares) / count;
    squares += other.squares + gap * gap * a * b / count;
    mean += gap * (b / count);
  }

  /** A copy, with as many zeros added as make up this number of observations. */
  public SampleMoments paddedWithZeros(long observations) {
    SampleMoments all = new SampleMoments();
    all.count = observations - count;
    all.merge(this);
    return all;
  }

  /** The number of observations. */
  public long count() {
    return (long) count;
  }

  /** Their mean. */
  public double mean() {
    return mean;
  }

  /** The sum of their squared deviations. */
  public double squares() {
    return squares;
  }

  /** The standard error of the mean; infinite for one observation. */
  public double standardError() {
    return count < 2 ? Double.POSITIVE_INFINITY : Math.sqrt(squares / (count * (count - 1)));
  }

  /** Whether all observations are equal, to within their numerical error. */
  public boolean isConstant() {
    return Math.sqrt(squares / count) <= resolution * Math.abs(mean);
  }

  /**
   * The skewness of the sample mean. For the indicator of a rare event that was seen k times, it is
   * about 1/√k.
   */
  public double skewnessOfMean() {
    return isConstant() ? 0 : cubes / squares / Math.sqrt(squares);
  }

  /**
   * Whether the mean is far from normal, by Cochran's rule (Sampling Techniques, 1977). In a small
   * sample, the skewness must also exceed three of its standard errors.
   */
  public boolean isSkewed() {
    return Math.abs(skewnessOfMean()) > Math.max(0.2, 3 * Math.sqrt(6) / count);
  }
}
