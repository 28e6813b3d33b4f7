package dev.spn.solvers.markov.stiff;

import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientReward;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One implicit step, by the Laguerre series of the exponential (Weeks, JACM 13, 1966). With the
 * {@link Resolvent} B at the rate s, exp(Qx/s) = Σ L_k(x) B(I - B)^k, so each term costs one
 * solution with the same matrix. I - B removes what changes slowly and keeps all that changes fast,
 * oscillations too. So for a distribution p, the remainder p(I - B)^k is small only once the tail
 * of the series is, and then it bounds that tail.
 */
final class WeeksLaguerreStep {

  /** The x of a full step, which is its length in time times s. */
  static final double LENGTH = 6;

  private static final int MAX_TERMS = 48;

  private final double[] start;
  private final double[] end;
  private final double x;

  /** For each term, its inner product with each reward. */
  private final List<double[]> means = new ArrayList<>();

  private double excess = Double.POSITIVE_INFINITY;

  /**
   * Tries a step. Each state may be off by the relative error; what goes beyond that, summed over
   * the states, must be within the absolute one.
   */
  WeeksLaguerreStep(
      Resolvent resolvent,
      double[] start,
      double x,
      List<TransientReward> rewards,
      double relative,
      double absolute) {
    this.start = start;
    this.x = x;

    end = new double[start.length];
    double[] coefficients = laguerre(0, x);
    double[] remainder = start.clone();
    double earlier = Double.POSITIVE_INFINITY;
    while (means.size() < MAX_TERMS && !(excess <= absolute)) {
      double[] term = resolvent.apply(remainder);
      Vectors.addMultiple(end, coefficients[means.size()], term);
      Vectors.addMultiple(remainder, -1, term);
      means.add(
          rewards.stream().mapToDouble(reward -> Vectors.dot(term, reward.values())).toArray());
      excess = excess(remainder, relative);
      if (means.size() % 4 == 0 && excess > 0.9 * earlier) {
        break;
      }
      earlier = means.size() % 4 == 0 ? excess : earlier;
    }
  }

  private double excess(double[] remainder, double relative) {
    // No Laguerre polynomial exceeds this.
    double bound = Math.exp(x / 2);
    double sum = 0;
    for (int state = 0; state < remainder.length; state++) {
      double size = start[state] < end[state] ? start[state] : end[state];
      double beyond = bound * Math.abs(remainder[state]) - relative * (size > 0 ? size : 0);
      sum += beyond <= 0 ? 0 : beyond;
    }
    return sum;
  }

  /** The generalized Laguerre polynomials of this order at x, by their recurrence. */
  private static double[] laguerre(int order, double x) {
    double[] values = new double[MAX_TERMS];
    values[0] = 1;
    values[1] = 1 + order - x;
    for (int k = 1; k + 1 < values.length; k++) {
      values[k + 1] = ((2 * k + 1 + order - x) * values[k] - (k + order) * values[k - 1]) / (k + 1);
    }
    return values;
  }

  /** The error beyond the relative one, summed over the states. */
  double excess() {
    return excess;
  }

  int terms() {
    return means.size();
  }

  /** The distribution at the end of the step. */
  double[] end() {
    return Arrays.stream(end).map(value -> Math.max(0, value)).toArray();
  }

  /** A reward's mean at a point of the step, or its integral over x up to there. */
  double mean(int reward, double at, boolean integral) {
    double[] coefficients = laguerre(integral ? 1 : 0, at);
    double sum = 0;
    for (int k = 0; k < means.size(); k++) {
      sum += means.get(k)[reward] * (integral ? coefficients[k] * at / (k + 1) : coefficients[k]);
    }
    return sum;
  }
}
