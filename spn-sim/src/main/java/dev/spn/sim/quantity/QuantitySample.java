package dev.spn.sim.quantity;

import dev.spn.api.link.WholeValues;
import dev.spn.api.net.Quantity;
import dev.spn.api.net.Query;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.SampleStatistic;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What one statistic keeps of the values of its quantity, in {@link #GROUPS} groups that are
 * independent of each other. Within a group the values may be correlated. Its size does not grow
 * with their number.
 */
public final class QuantitySample implements Serializable {
  /** The number of groups. */
  public static final int GROUPS = Histogram.GROUPS;

  /** A quantile's bins are at most this share of the precision wide, and never wider than 0.1%. */
  private static final double BIN_SHARE = 1.0 / 8;

  final double[] weights = new double[GROUPS];
  final double[] means = new double[GROUPS];

  /** For each group, the weighted squares of the deviations from its mean. */
  final double[] squares = new double[GROUPS];

  /** For {@code cdf} and {@code tail}, it holds the number of levels that each value exceeds. */
  final @Nullable Histogram histogram;

  /** The distinct levels in rising order, each raised by its tolerance. */
  private final double[] thresholds;

  /** The sum of the values that are infinite. */
  double infinite;

  long observations;

  /** An empty sample for a statistic. */
  public QuantitySample(Query query, double precision) {
    SampleStatistic statistic = EstimationProblem.statisticOf(query).orElseThrow();
    thresholds =
        statistic.isProportion()
            ? query.levels().stream()
                .mapToDouble(level -> threshold(level, query.quantity()))
                .sorted()
                .distinct()
                .toArray()
            : new double[0];
    histogram =
        switch (statistic) {
          case QUANTILE -> new Histogram(Math.min(1e-3, BIN_SHARE * precision));
          case CDF, TAIL, DISTRIBUTION -> new Histogram(0);
          case MEAN, VARIANCE, PATH_PROBABILITY -> null;
        };
  }

  /** The greatest value that counts as equal to a level. */
  public static double threshold(double level, Quantity quantity) {
    return level + Quantity.LEVEL_TOLERANCE * Math.max(Math.abs(level), Math.abs(quantity.shift()));
  }

  /** The value of a statistic's quantity, from that of its X. */
  public static double scaled(double value, Query query) {
    Quantity quantity = query.quantity();
    double scaled =
        quantity.scale() == 0 ? quantity.shift() : quantity.scale() * value + quantity.shift();
    // What is left of a difference of equals is rounding.
    scaled = Math.abs(scaled) <= Quantity.LEVEL_TOLERANCE * Math.abs(quantity.shift()) ? 0 : scaled;
    return EstimationProblem.statisticOf(query).orElseThrow() == SampleStatistic.DISTRIBUTION
        ? WholeValues.of(scaled, query)
        : scaled;
  }

  /** Adds a {@linkplain #scaled scaled} value with a weight above 0. */
  public void add(int group, double value, double weight) {
    observations++;
    weights[group] += weight;
    if (histogram != null) {
      histogram.add(group, thresholds.length > 0 ? rank(value) : value, weight);
    } else if (Double.isInfinite(value)) {
      infinite += value;
    } else {
      double gap = value - means[group];
      means[group] += gap * (weight / weights[group]);
      squares[group] += weight * gap * (value - means[group]);
    }
  }

  /** The number of levels that a value exceeds. */
  int rank(double value) {
    int at = Arrays.binarySearch(thresholds, value + 0.0);
    return at < 0 ? ~at : at;
  }

  /** Adds another sample of the same statistic. */
  public void merge(QuantitySample other) {
    for (int group = 0; group < GROUPS; group++) {
      if (other.weights[group] > 0) {
        double share = other.weights[group] / (weights[group] + other.weights[group]);
        double gap = other.means[group] - means[group];
        squares[group] += other.squares[group] + gap * gap * weights[group] * share;
        means[group] += gap * share;
        weights[group] += other.weights[group];
      }
    }
    if (histogram != null && other.histogram != null) {
      histogram.merge(other.histogram);
    }
    infinite += other.infinite;
    observations += other.observations;
  }

  /** Whether it has no value yet. */
  public boolean isEmpty() {
    return observations == 0;
  }
}
