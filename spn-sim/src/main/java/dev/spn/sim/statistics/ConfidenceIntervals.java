package dev.spn.sim.statistics;

import dev.spn.api.estimate.Estimate;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.distribution.TDistribution;

/** Makes the intervals of one confidence level. It is for one thread. */
public final class ConfidenceIntervals {
  /** With fewer runs, their spread says little, and that of their batches has to do. */
  public static final int FEW_RUNS = 8;

  /**
   * Student's distribution hardly changes beyond this, and fewer degrees only widen the interval.
   */
  private static final int MOST_DEGREES = 5000;

  private final double tail;
  private final double noise;
  private final Map<Long, Double> quantiles = new HashMap<>();

  /** For a level such as 0.95, and observations that may all be off by a share. */
  public ConfidenceIntervals(double level, double noise) {
    this.noise = noise;
    tail = (1 - level) / 2;
  }

  /** The interval of a mean of independent observations. */
  public Estimate of(SampleMoments sample, ValueRange range) {
    if (sample.count() > 1 && sample.isConstant()) {
      return neverVaried(sample.mean(), sample.count(), range);
    }
    return widened(
        sample.mean(), sample.standardError(), sample.count(), sample.skewnessOfMean(), range);
  }

  /**
   * The interval of a ratio, from independent runs and from all their batches. It takes the larger
   * of their errors, so that neither correlated batches nor a lucky set of runs can narrow it.
   */
  public Estimate of(RatioOfMeans runs, RatioOfMeans batches, ValueRange range) {
    boolean byRuns = runs.top.count() >= FEW_RUNS || runsDiffer(runs, batches);
    RatioOfMeans sample = byRuns ? runs : batches;
    long count = sample.top.count();
    double error = Math.max(sample.standardError(), batches.standardError());
    if (batches.bottom.isConstant()) {
      return widened(sample.value(), error, count, sample.top.skewnessOfMean(), range);
    }
    // As in Fieller's interval, the bounds open up as the bottom's own nears 0.
    double skewness =
        Math.max(Math.abs(sample.top.skewnessOfMean()), Math.abs(sample.bottom.skewnessOfMean()));
    double errors = quantile(count) + allowance(count, skewness);
    double left = 1 - quantile(count) * sample.bottom.standardError() / sample.bottom.mean();
    return range.interval(
        sample.value(),
        errors * error,
        left > 0 ? errors * error / left : Double.POSITIVE_INFINITY);
  }

  /**
   * Whether runs differ by far more than their batches explain, as when they end in different
   * classes.
   */
  public static boolean runsDiffer(RatioOfMeans runs, RatioOfMeans batches) {
    return runs.top.count() > 1 && runs.standardError() > 2 * batches.standardError();
  }

  /**
   * The interval of a value that was the same in every trial. Another outcome is as likely as it
   * can be for having been missed; where the range is open, it is taken to be off by the value's
   * size, or by 1.
   */
  public Estimate neverVaried(double value, long trials, ValueRange range) {
    double chance = -Math.expm1(-mostUnseen() / (double) trials);
    double open = Math.max(1, Math.abs(value));
    return range.interval(
        value,
        chance * (Double.isFinite(range.least()) ? Math.max(0, value - range.least()) : open),
        chance * (Double.isFinite(range.most()) ? Math.max(0, range.most() - value) : open));
  }

  /** How wide its intervals are, as a multiple of those at 95%. */
  public double widthOverUsual() {
    return quantile(MOST_DEGREES) / 1.96;
  }

  /** The most events that can be expected where none was seen: 3.7 at 95%. */
  public double mostUnseen() {
    return -Math.log(tail);
  }

  private Estimate widened(
      double value, double error, long count, double skewness, ValueRange range) {
    double errors = quantile(count);
    double bias = noise * (Math.abs(value) + 1e-9);
    return range.interval(
        value,
        bias + error * (errors + allowance(count, Math.max(0, -skewness))),
        bias + error * (errors + allowance(count, Math.max(0, skewness))));
  }

  /**
   * Twice the Cornish-Fisher term (Johnson, JASA 73, 1978), on the side of the long tail alone. A
   * sample that has missed the tail underrates both its error and its skewness.
   */
  private double allowance(long count, double skewness) {
    double errors = quantile(count);
    return skewness * (2 * errors * errors + 1) / 3;
  }

  private double quantile(long count) {
    return quantiles.computeIfAbsent(
        Math.max(1, Math.min(MOST_DEGREES, count - 1)),
        degrees ->
            -new TDistribution(null, degrees.doubleValue()).inverseCumulativeProbability(tail));
  }
}
