package dev.spn.sim.quantity;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.SampleStatistic;
import dev.spn.sim.statistics.ConfidenceIntervals;
import dev.spn.sim.statistics.SampleMoments;
import dev.spn.sim.statistics.ValueRange;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The confidence intervals of a statistic. A probability or a moment is a ratio of sums over the
 * sample's groups. A quantile's interval holds the values at which the interval of the distribution
 * function holds p, so it needs no density, and it is exact at an atom.
 */
public final class StatisticIntervals {
  /** So many correlated values count as one trial, where none of them shows an event. */
  private static final long VALUES_PER_TRIAL = 1000;

  private final Query query;
  private final QuantitySample sample;
  private final ConfidenceIntervals intervals;
  private final boolean isIndependent;
  private final long trials;
  private final List<Histogram.Bin> bins;

  private StatisticIntervals(
      Query query,
      QuantitySample sample,
      ConfidenceIntervals intervals,
      boolean isIndependent,
      long trials) {
    this.query = query;
    this.sample = sample;
    this.intervals = intervals;
    this.isIndependent = isIndependent;
    this.trials = trials;
    bins = sample.histogram == null ? List.of() : sample.histogram.sorted();
  }

  /** For independent values that each have the weight 1. */
  public static StatisticIntervals ofReplications(
      Query query, QuantitySample sample, ConfidenceIntervals intervals) {
    return new StatisticIntervals(query, sample, intervals, true, sample.observations);
  }

  /** For the values of long runs, which have so many batches. */
  public static StatisticIntervals ofLongRuns(
      Query query, QuantitySample sample, ConfidenceIntervals intervals, long batches) {
    return new StatisticIntervals(
        query, sample, intervals, false, Math.max(batches, sample.observations / VALUES_PER_TRIAL));
  }

  /** The estimate at each of these points of the query. */
  public List<Estimate> estimates(IntStream points) {
    if (sample.isEmpty()) {
      return points
          .mapToObj(
              point ->
                  new Estimate(
                      0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Accuracy.CONFIDENCE))
          .toList();
    }
    List<Double> levels = query.levels();
    SampleStatistic statistic = EstimationProblem.statisticOf(query).orElseThrow();
    double[][] sums = cumulative(statistic == SampleStatistic.TAIL);
    return points
        .mapToObj(
            point ->
                switch (statistic) {
                  case MEAN -> mean();
                  case VARIANCE -> variance();
                  case CDF, TAIL -> proportion(sums[binsUpTo(levels.get(point))]);
                  case QUANTILE -> quantile(levels.get(point), sums);
                  case DISTRIBUTION, PATH_PROBABILITY ->
                      throw new IllegalArgumentException(query + " has no fixed points");
                })
        .toList();
  }

  /** The values that have occurred, with their probabilities. */
  public Answer.Curve distribution() {
    if (bins.stream().anyMatch(bin -> bin.least < bin.most)) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          query + " has too many values to list",
          "write cdf(" + query.quantity() + ", [...]) with a list of levels, or ask for quantiles");
    }
    return new Answer.Curve(
        bins.stream().map(bin -> bin.least).toList(),
        bins.stream().map(bin -> proportion(bin.weights)).toList());
  }

  /** For each number of bins, each group's weight in the first so many, or else in the others. */
  private double[][] cumulative(boolean ofTheOthers) {
    double[][] sums = new double[bins.size() + 1][];
    double[] sum = new double[QuantitySample.GROUPS];
    for (int i = 0; i <= bins.size(); i++) {
      sums[ofTheOthers ? bins.size() - i : i] = sum.clone();
      for (int group = 0; i < bins.size() && group < sum.length; group++) {
        sum[group] += bins.get(ofTheOthers ? bins.size() - 1 - i : i).weights[group];
      }
    }
    return sums;
  }

  private int binsUpTo(double level) {
    int rank = sample.rank(QuantitySample.threshold(level, query.quantity()));
    return (int) bins.stream().takeWhile(bin -> bin.least <= rank).count();
  }

  private Estimate proportion(double[] parts) {
    double part = Arrays.stream(parts).sum();
    double whole = Arrays.stream(sample.weights).sum();
    if (part == 0 || part >= whole * (1 - 1e-12)) {
      return intervals.ofConstantSample(part == 0 ? 0 : 1, trials, ValueRange.PROBABILITY);
    }
    return isIndependent
        ? intervals.of(SampleMoments.ofIndicator(Math.round(part), trials), ValueRange.PROBABILITY)
        : ratio(group -> parts[group], ValueRange.PROBABILITY);
  }

  /** The interval of the sum of these numerators over the sum of the groups' weights. */
  private Estimate ratio(IntToDoubleFunction numerators, ValueRange range) {
    int[] groups =
        IntStream.range(0, QuantitySample.GROUPS)
            .filter(group -> sample.weights[group] > 0)
            .toArray();
    double meanWeight = Arrays.stream(sample.weights).sum() / groups.length;
    double value =
        Arrays.stream(groups).mapToDouble(numerators).sum() / (meanWeight * groups.length);
    // By the delta method, the ratio varies as the mean of these linearized observations does.
    SampleMoments linearized = new SampleMoments();
    for (int group : groups) {
      linearized.add(
          value + (numerators.applyAsDouble(group) - value * sample.weights[group]) / meanWeight);
    }
    return groups.length > 1 && linearized.isConstant()
        ? intervals.ofConstantSample(value, trials, range)
        : intervals.of(linearized, range);
  }

  private Estimate mean() {
    return sample.infinite != 0
        ? Estimate.exact(sample.infinite)
        : ratio(
            group -> sample.weights[group] * sample.means[group],
            new ValueRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  private Estimate variance() {
    if (sample.infinite != 0) {
      return Estimate.exact(Double.POSITIVE_INFINITY);
    }
    double mean = mean().value();
    double bessel = isIndependent && trials > 1 ? trials / (trials - 1.0) : 1;
    return ratio(
        group ->
            bessel
                * (sample.squares[group]
                    + sample.weights[group] * Math.pow(sample.means[group] - mean, 2)),
        ValueRange.NOT_NEGATIVE);
  }

  private Estimate quantile(double p, double[][] heads) {
    double wanted = p * Arrays.stream(heads[bins.size()]).sum();
    int bin = 0;
    while (bin < bins.size() - 1 && Arrays.stream(heads[bin + 1]).sum() < wanted) {
      bin++;
    }
    int low = bin;
    while (low >= 0 && proportion(heads[low]).upper() >= p) {
      low--;
    }
    int high = bin;
    while (high < bins.size() && proportion(heads[high + 1]).lower() < p) {
      high++;
    }
    Histogram.Bin own = bins.get(bin);
    double share = (wanted - Arrays.stream(heads[bin]).sum()) / Arrays.stream(own.weights).sum();
    double value =
        own.least == own.most
            ? own.least
            : own.least + Math.max(0, Math.min(1, share)) * (own.most - own.least);
    return new Estimate(
        Math.min(value, own.most),
        low < 0 ? Double.NEGATIVE_INFINITY : bins.get(low).least,
        high == bins.size() ? Double.POSITIVE_INFINITY : bins.get(high).most,
        Accuracy.CONFIDENCE);
  }
}
