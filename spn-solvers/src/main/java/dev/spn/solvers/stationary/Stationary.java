package dev.spn.solvers.stationary;

import org.jspecify.annotations.Nullable;

/** A stationary distribution that may be improved on demand. */
public interface Stationary {
  /**
   * Works until the weighted error over the weighted probability is at most the target, or rounding
   * allows no more. It must be called before the distribution is read.
   *
   * @param importance a weight of at least 0 for each state, or null to weigh all alike
   * @return whether anything changed
   */
  boolean refine(double @Nullable [] importance, double target);

  /** The probability of a state. */
  double probability(int state);

  /** An estimate of the absolute error of that probability. */
  double error(int state);

  /** The number of states. */
  int size();

  /** The weighted error over the weighted probability; null weighs all states alike. */
  default double weightedError(double @Nullable [] importance) {
    double error = 0;
    double probability = 0;
    for (int state = 0; state < size(); state++) {
      double weight = importance == null ? 1 : importance[state];
      error += weight * error(state);
      probability += weight * probability(state);
    }
    return error == 0 ? 0 : error / probability;
  }
}
