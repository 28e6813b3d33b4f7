package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A random variable with a list of values, each with its probability. */
public final class DiscreteVariable implements RandomVariable {
  /** An endless list of values stops where the rest has a probability below this. */
  private static final double LISTED_TAIL = 1e-15;

  private final double[] values;
  private final StateVector masses;
  private final double unlisted;

  /** For each i, P(X is one of the first i values), and P(X is one of the others). */
  private final Estimate[] heads;

  private final Estimate[] tails;

  /**
   * For values in rising order.
   *
   * @param unlisted a bound on the probability that the masses leave out, at these or greater
   *     values
   */
  public DiscreteVariable(double[] values, StateVector masses, double unlisted) {
    this.values = values;
    this.masses = masses;
    this.unlisted = unlisted;
    heads = new Estimate[values.length + 1];
    tails = new Estimate[values.length + 1];
    accumulate(heads, 0, 1);
    accumulate(tails, values.length, -1);
  }

  /** Sums the masses from one end, with Kahan's compensation. */
  private void accumulate(Estimate[] sums, int first, int step) {
    double sum = 0;
    double lost = 0;
    double error = unlisted;
    sums[first] =
        step > 0 || unlisted == 0
            ? Estimate.exact(0)
            : new Estimate(0, 0, unlisted, masses.accuracy());
    for (int i = 1; i <= values.length; i++) {
      int index = step > 0 ? i - 1 : first - i;
      double term = masses.values()[index] + lost;
      lost = term - ((sum + term) - sum);
      sum += term;
      error += masses.error(index);
      sums[first + step * i] =
          Intervals.clamp(
              Estimate.within(
                  sum, error + (i == 1 ? 0 : 4 * Vectors.ROUNDING * sum), masses.accuracy()),
              0,
              1);
    }
    if (step < 0 || unlisted == 0) {
      sums[first + step * values.length] = Estimate.exact(1);
    }
  }

  /** The variable that has each state's value with that state's probability. */
  public static DiscreteVariable ofStates(ValueClasses classes, StateVector probabilities) {
    return new DiscreteVariable(
        classes.values(), probabilities.grouped(classes.values().length, classes::of), 0);
  }

  @Override
  public Estimate mean() {
    return expectation(value -> value);
  }

  @Override
  public Estimate variance() {
    Estimate mean = mean();
    if (Double.isInfinite(mean.value())) {
      return Estimate.exact(Double.POSITIVE_INFINITY);
    }
    // About a centre that is off by d, the mean square is too great by d².
    Estimate square = expectation(value -> (value - mean.value()) * (value - mean.value()));
    return values.length == 1 && unlisted == 0
        ? Estimate.exact(0)
        : new Estimate(
            square.value(),
            Math.max(0, square.lower() - mean.error() * mean.error()),
            square.upper(),
            square.accuracy());
  }

  /**
   * The unlisted probability counts at twice the greatest value, since the tail falls fast there.
   */
  private Estimate expectation(DoubleUnaryOperator function) {
    double last = values[values.length - 1];
    if (Double.isInfinite(last)) {
      return Estimate.exact(last);
    }
    Estimate listed = masses.sum(i -> function.applyAsDouble(values[i]));
    double rest =
        unlisted
            * (Math.abs(function.applyAsDouble(2 * last + 2))
                + Math.abs(function.applyAsDouble(0)));
    return rest == 0
        ? listed
        : Estimate.within(listed.value(), listed.error() + rest, listed.accuracy());
  }

  /** The number of values below a level, or up to it. */
  private int rank(double level, boolean inclusive) {
    int at = Arrays.binarySearch(values, level + 0.0);
    return at < 0 ? ~at : inclusive ? at + 1 : at;
  }

  @Override
  public List<Estimate> below(double[] levels, boolean inclusive) {
    return Arrays.stream(levels).mapToObj(level -> heads[rank(level, inclusive)]).toList();
  }

  @Override
  public List<Estimate> above(double[] levels, boolean inclusive) {
    return Arrays.stream(levels).mapToObj(level -> tails[rank(level, !inclusive)]).toList();
  }

  @Override
  public List<Estimate> quantiles(double[] probabilities, boolean fromAbove) {
    return Arrays.stream(probabilities).mapToObj(p -> quantile(p, fromAbove)).toList();
  }

  /** Where the probability of a value cannot be told from p, the bounds hold the next value too. */
  private Estimate quantile(double p, boolean fromAbove) {
    int step = fromAbove ? -1 : 1;
    int last = fromAbove ? 0 : values.length - 1;
    int possible = last - step * (values.length - 1);
    while (possible != last && !reaches(possible, p, fromAbove, false)) {
      possible += step;
    }
    int certain = possible;
    while (certain != last && !reaches(certain, p, fromAbove, true)) {
      certain += step;
    }
    boolean isOpen =
        unlisted > 0 && (fromAbove ? p <= unlisted : !reaches(certain, p, false, true));
    return new Estimate(
        values[possible],
        values[Math.min(possible, certain)],
        isOpen ? Double.POSITIVE_INFINITY : values[Math.max(possible, certain)],
        masses.accuracy());
  }

  /** Whether the values from one end up to this one have a probability of p or more. */
  private boolean reaches(int index, double p, boolean fromAbove, boolean certainly) {
    Estimate within = fromAbove ? tails[index] : heads[index + 1];
    Estimate beyond = fromAbove ? heads[index] : tails[index + 1];
    return p > 0.5
        ? (certainly ? beyond.upper() : beyond.lower()) <= 1 - p
        : (certainly ? within.lower() : within.upper()) >= p;
  }

  @Override
  public double nearestAtom(double level) {
    int above = Math.min(values.length - 1, rank(level, false));
    int below = Math.max(0, above - 1);
    return level - values[below] < values[above] - level ? values[below] : values[above];
  }

  @Override
  public Answer.Curve masses() {
    List<Double> listed = new ArrayList<>();
    List<Estimate> probabilities = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      double mass = masses.values()[i];
      if (unlisted == 0
          ? mass > 0
          : Math.min(heads[i + 1].value(), tails[i].value()) >= LISTED_TAIL && mass > 0) {
        listed.add(values[i]);
        probabilities.add(
            Intervals.clamp(
                Estimate.within(mass, masses.error(i) + unlisted, masses.accuracy()), 0, 1));
      }
    }
    return new Answer.Curve(listed, probabilities);
  }
}
