package dev.spn.sim.statistics;

import java.io.Serializable;

/** The ratio estimator of a sample of pairs. A plain mean is the case of a denominator of 1. */
public final class RatioOfMeans implements Serializable {
  public final SampleMoments numerator;
  public final SampleMoments denominator;

  private double crossProducts;

  /** An empty sample of pairs with this relative numerical error. */
  public RatioOfMeans(double resolution) {
    numerator = new SampleMoments(resolution);
    denominator = new SampleMoments(resolution);
  }

  /** Adds a pair. */
  public void add(double x, double y) {
    double gap = x - numerator.mean();
    numerator.add(x);
    denominator.add(y);
    crossProducts += gap * (y - denominator.mean());
  }

  /** Adds another sample. */
  public void merge(RatioOfMeans other) {
    double a = (double) numerator.count();
    double b = (double) other.numerator.count();
    crossProducts +=
        other.crossProducts
            + (other.numerator.mean() - numerator.mean())
                * (other.denominator.mean() - denominator.mean())
                * a
                * b
                / Math.max(1, a + b);
    numerator.merge(other.numerator);
    denominator.merge(other.denominator);
  }

  /** The ratio of the means. */
  public double value() {
    return numerator.mean() / denominator.mean();
  }

  /** Its standard error, by the delta method. */
  public double standardError() {
    double count = (double) numerator.count();
    double ratio = value();
    double residual =
        Math.max(
            0,
            numerator.squares()
                - 2 * ratio * crossProducts
                + ratio * ratio * denominator.squares());
    return count < 2
        ? Double.POSITIVE_INFINITY
        : Math.sqrt(residual / (count * (count - 1))) / Math.abs(denominator.mean());
  }

  /** Whether all the pairs are the same. */
  public boolean isConstant() {
    return numerator.isConstant() && denominator.isConstant();
  }

  /** Whether either mean is far from normal. */
  public boolean isSkewed() {
    return numerator.isSkewed() || denominator.isSkewed();
  }
}
