package dev.spn.sim.statistics;

import dev.spn.api.estimate.Estimate;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Student's t confidence intervals for means and for ratios of means, at one confidence level, with
 * a correction for skewness. Not thread-safe.
 */
public final class ConfidenceIntervals {
  /** With fewer runs, their variance is too uncertain, and that of their batch means is used. */
  public static final int FEW_RUNS = 8;

  /** The t quantile hardly changes beyond this, and too few degrees only widen an interval. */
  private static final int MAX_DEGREES_OF_FREEDOM = 5000;

  private final double tail;
  private final double relativeBias;
  private final Map<Long, Double> quantiles = new HashMap<>();

  /** For a level such as 0.95, and observations that may all have this relative bias. */
  public ConfidenceIntervals(double level, double relativeBias) {
    this.relativeBias = relativeBias;
    tail = (1 - level) / 2;
  }

  /** The interval of a mean of independent observations. */
  public Estimate of(SampleMoments sample, ValueRange range) {
    if (sample.count() > 1 && sample.isConstant()) {
      return ofConstantSample(sample.mean(), sample.count(), range);
    }
    return studentInterval(
        sample.mean(), sample.standardError(), sample.count(), sample.skewnessOfMean(), range);
  }

  /**
   * The interval of a ratio of means, from independent runs and from all their batches. It takes
   * the larger of the two standard errors, so that neither correlated batches nor a lucky set of
   * runs can narrow it.
   */
  public Estimate of(RatioOfMeans runs, RatioOfMeans batches, ValueRange range) {
    boolean byRuns = runs.numerator.count() >= FEW_RUNS || runsDiffer(runs, batches);
    RatioOfMeans sample = byRuns ? runs : batches;
    long count = sample.numerator.count();
    double error = Math.max(sample.standardError(), batches.standardError());
    if (batches.denominator.isConstant()) {
      return studentInterval(
          sample.value(), error, count, sample.numerator.skewnessOfMean(), range);
    }
    // As in Fieller's interval, the upper bound grows without limit as the denominator's own
    // interval nears 0.
    double skewness =
        Math.max(
            Math.abs(sample.numerator.skewnessOfMean()),
            Math.abs(sample.denominator.skewnessOfMean()));
    double multiplier = quantile(count) + skewnessCorrection(count, skewness);
    double fiellerFactor =
        1 - quantile(count) * sample.denominator.standardError() / sample.denominator.mean();
    return range.interval(
        sample.value(),
        multiplier * error,
        fiellerFactor > 0 ? multiplier * error / fiellerFactor : Double.POSITIVE_INFINITY);
  }

  /**
   * Whether the runs vary far more than their batches explain, as when they end in different closed
   * classes.
   */
  public static boolean runsDiffer(RatioOfMeans runs, RatioOfMeans batches) {
    return runs.numerator.count() > 1 && runs.standardError() > 2 * batches.standardError();
  }

  /**
   * The interval of a mean whose observations were all equal. Another value is given the highest
   * probability at which all trials could have missed it. That value is taken to be the end of the
   * range or, where the range is unbounded, to differ by the mean's size and at least by 1.
   */
  public Estimate ofConstantSample(double value, long trials, ValueRange range) {
    double missedProbability = -Math.expm1(-maxExpectedIfNoneSeen() / (double) trials);
    double assumedDeviation = Math.max(1, Math.abs(value));
    return range.interval(
        value,
        missedProbability
            * (Double.isFinite(range.min()) ? Math.max(0, value - range.min()) : assumedDeviation),
        missedProbability
            * (Double.isFinite(range.max()) ? Math.max(0, range.max() - value) : assumedDeviation));
  }

  /** The width of its intervals, as a multiple of the width at a level of 95%. */
  public double widthRelativeTo95() {
    return quantile(MAX_DEGREES_OF_FREEDOM) / 1.96;
  }

  /** The upper confidence bound of a Poisson mean after a count of 0: 3.7 at 95%. */
  public double maxExpectedIfNoneSeen() {
    return -Math.log(tail);
  }

  private Estimate studentInterval(
      double value, double error, long count, double skewness, ValueRange range) {
    double multiplier = quantile(count);
    double bias = relativeBias * (Math.abs(value) + 1e-9);
    return range.interval(
        value,
        bias + error * (multiplier + skewnessCorrection(count, Math.max(0, -skewness))),
        bias + error * (multiplier + skewnessCorrection(count, Math.max(0, skewness))));
  }

  /**
   * The standard errors to add on the side of the long tail: twice the Cornish-Fisher term
   * (Johnson, JASA 73, 1978). It is doubled because a sample that has missed the tail underrates
   * both its variance and its skewness.
   */
  private double skewnessCorrection(long count, double skewness) {
    double multiplier = quantile(count);
    return skewness * (2 * multiplier * multiplier + 1) / 3;
  }

  /** The two-sided t quantile for a sample of this size. */
  private double quantile(long count) {
    return quantiles.computeIfAbsent(
        Math.max(1, Math.min(MAX_DEGREES_OF_FREEDOM, count - 1)),
        degrees ->
            -new TDistribution(null, degrees.doubleValue()).inverseCumulativeProbability(tail));
  }
}
