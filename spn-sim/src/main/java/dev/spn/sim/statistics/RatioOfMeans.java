package dev.spn.sim.statistics;

import java.io.Serializable;

/** A sample of pairs, for the ratio of their means. A plain mean has 1 at the bottom. */
public final class RatioOfMeans implements Serializable {
  public final SampleMoments top;
  public final SampleMoments bottom;

  private double products;

  /** Of pairs that may be off by this share. */
  public RatioOfMeans(double noise) {
    top = new SampleMoments(noise);
    bottom = new SampleMoments(noise);
  }

  /** Adds a pair. */
  public void add(double x, double y) {
    double gap = x - top.mean();
    top.add(x);
    bottom.add(y);
    products += gap * (y - bottom.mean());
  }

  /** Adds another sample. */
  public void merge(RatioOfMeans other) {
    double a = (double) top.count();
    double b = (double) other.top.count();
    products +=
        other.products
            + (other.top.mean() - top.mean())
                * (other.bottom.mean() - bottom.mean())
                * a
                * b
                / Math.max(1, a + b);
    top.merge(other.top);
    bottom.merge(other.bottom);
  }

  /** The ratio of the means. */
  public double value() {
    return top.mean() / bottom.mean();
  }

  /** Its standard error, by the delta method. */
  public double standardError() {
    double count = (double) top.count();
    double ratio = value();
    double residual =
        Math.max(0, top.squares() - 2 * ratio * products + ratio * ratio * bottom.squares());
    return count < 2
        ? Double.POSITIVE_INFINITY
        : Math.sqrt(residual / (count * (count - 1))) / Math.abs(bottom.mean());
  }

  /** Whether all the pairs are the same. */
  public boolean isConstant() {
    return top.isConstant() && bottom.isConstant();
  }

  /** Whether either mean is far from normal. */
  public boolean isSkewed() {
    return top.isSkewed() || bottom.isSkewed();
  }
}
