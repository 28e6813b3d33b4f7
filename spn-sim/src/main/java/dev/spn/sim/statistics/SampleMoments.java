package dev.spn.sim.statistics;

import java.io.Serializable;

/** The mean, the variance and the skewness of a sample (Pébay, Sandia report 2008-6212). */
public final class SampleMoments implements Serializable {
  private static final double ROUNDING = 1e-12;

  /** Observations that differ by less than this share differ by arithmetic alone. */
  private final double noise;

  private double count;
  private double mean;
  private double squares;
  private double cubes;

  /** Of observations that are exact, rounding aside. */
  public SampleMoments() {
    this(0);
  }

  /** Of observations that may be off by this share. */
  public SampleMoments(double noise) {
    this.noise = Math.max(ROUNDING, noise);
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

  /** A copy, with zeros added up to so many observations. */
  public SampleMoments padded(long observations) {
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

  /** Whether they are all the same. */
  public boolean isConstant() {
    return Math.sqrt(squares / count) <= noise * Math.abs(mean);
  }

  /**
   * The skewness of the mean, which is 1 over the root of the number of events if they are rare.
   */
  public double skewnessOfMean() {
    return isConstant() ? 0 : cubes / squares / Math.sqrt(squares);
  }

  /**
   * Whether the mean is far from normal, by the rule of Cochran (Sampling Techniques, 1977), and by
   * three standard errors of the skewness in a small sample.
   */
  public boolean isSkewed() {
    return Math.abs(skewnessOfMean()) > Math.max(0.2, 3 * Math.sqrt(6) / count);
  }
}
