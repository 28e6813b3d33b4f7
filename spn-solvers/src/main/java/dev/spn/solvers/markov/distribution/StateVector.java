package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A number of at least 0 for each state, such as a probability or a sojourn time, with its error.
 */
public final class StateVector {
  /** A value below this may have lost its digits to underflow. */
  static final double MIN_VALUE = 1e-250;

  private final double[] values;
  private final double[] errors;
  private final Accuracy accuracy;

  /** It keeps the arrays. */
  public StateVector(double[] values, double[] errors, Accuracy accuracy) {
    this.values = values;
    this.errors = errors;
    this.accuracy = accuracy;
  }

  /** Values that are right but for the rounding of a few operations; a whole number is exact. */
  public static StateVector rounded(double[] values) {
    return new StateVector(
        values,
        Arrays.stream(values)
            .map(value -> value == Math.rint(value) ? 0 : 32 * Math.ulp(value))
            .toArray(),
        Accuracy.BOUNDED);
  }

  /** A copy of a stationary vector. */
  public static StateVector of(StationaryVector vector) {
    return new StateVector(
        IntStream.range(0, vector.size()).mapToDouble(vector::probability).toArray(),
        IntStream.range(0, vector.size()).mapToDouble(vector::error).toArray(),
        vector.isExact() ? Accuracy.BOUNDED : Accuracy.ESTIMATED);
  }

  /** The distribution at a time, from this one at time 0. */
  public StateVector after(double time, Generator chain, ChainMethods methods) {
    if (time == 0) {
      return this;
    }
    TransientSolution solution =
        methods.evolve(
            chain, new TransientProblem(chain, values, List.of(), OptionalDouble.of(time)));
    double relative = solution.relativeError() + relativeError();
    double[] later = solution.distribution();
    return new StateVector(
        later,
        Arrays.stream(later).map(value -> relative * value + solution.absoluteError()).toArray(),
        accuracy.weaker(solution.accuracy()));
  }

  /** The same, with this added to the error of each value. */
  public StateVector withAbsoluteError(double error) {
    return new StateVector(
        values, Arrays.stream(errors).map(own -> own + error).toArray(), accuracy);
  }

  /** The values, which must not be changed. */
  public double[] values() {
    return values;
  }

  /** The absolute error of a value. */
  public double error(int state) {
    return errors[state];
  }

  /** What the errors claim. */
  public Accuracy accuracy() {
    return accuracy;
  }

  /**
   * A relative error that every value may be taken to have. It is the greatest one if the errors
   * are bounds. An iteration refines their mean, so of estimates it is that, or the error of the
   * sum.
   */
  public double relativeError() {
    DoubleSummaryStatistics each =
        IntStream.range(0, values.length)
            .filter(state -> values[state] > MIN_VALUE)
            .mapToDouble(state -> errors[state] / values[state])
            .summaryStatistics();
    if (each.getCount() == 0) {
      return 0;
    }
    return accuracy == Accuracy.BOUNDED
        ? each.getMax()
        : Math.max(each.getAverage(), sum(state -> 1).relativeError());
  }

  /** An estimate that is linear in these values, with their error added to its own. */
  public Estimate carry(Estimate estimate) {
    double relative = relativeError();
    return relative == 0 && accuracy == Accuracy.BOUNDED
        ? estimate
        : Intervals.product(estimate, Estimate.within(1, relative, accuracy));
  }

  /** The sum of the values, each times a finite weight. */
  public Estimate sum(IntToDoubleFunction weights) {
    double[] terms = new double[values.length];
    double error = 0;
    double size = 0;
    int count = 0;
    for (int state = 0; state < terms.length; state++) {
      double weight = weights.applyAsDouble(state);
      terms[state] = weight * values[state];
      error += Math.abs(weight) * errors[state];
      size += Math.abs(terms[state]);
      count += terms[state] == 0 ? 0 : 1;
    }
    // The stream's sum is compensated, so its rounding does not grow with the length.
    double sum = Arrays.stream(terms).sum();
    double rounding =
        count == 1 && error == 0 && sum == Math.rint(sum) ? 0 : 8 * Vectors.ROUNDING * size;
    return Estimate.within(sum, error + rounding, accuracy);
  }

  /** Each value times a weight of at least 0. */
  public StateVector times(IntToDoubleFunction weights) {
    double[] products = new double[values.length];
    double[] productErrors = new double[values.length];
    for (int state = 0; state < values.length; state++) {
      double weight = weights.applyAsDouble(state);
      products[state] = weight * values[state];
      productErrors[state] =
          weight * errors[state] + (weight == 1 ? 0 : Vectors.ROUNDING * products[state]);
    }
    return new StateVector(products, productErrors, accuracy);
  }

  /**
   * The sums over groups of states.
   *
   * @param groupOf gives a state's group; a state with a negative one is left out
   */
  public StateVector grouped(int groups, IntUnaryOperator groupOf) {
    double[] sums = new double[groups];
    double[] lost = new double[groups];
    double[] sumErrors = new double[groups];
    for (int state = 0; state < values.length; state++) {
      int group = groupOf.applyAsInt(state);
      if (group >= 0) {
        // Kahan's compensated summation.
        double term = values[state] + lost[group];
        double sum = sums[group] + term;
        lost[group] = term - (sum - sums[group]);
        sumErrors[group] +=
            errors[state] + (sums[group] == 0 ? 0 : 4 * Vectors.ROUNDING * values[state]);
        sums[group] = sum;
      }
    }
    for (int group = 0; group < groups; group++) {
      sumErrors[group] += lost[group] == 0 ? 0 : 2 * Vectors.ROUNDING * sums[group];
    }
    return new StateVector(sums, sumErrors, accuracy);
  }
}
