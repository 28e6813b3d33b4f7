package dev.spn.solvers.markov.matrix;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A stationary distribution that may be improved on demand. */
public interface StationaryVector {
  /**
   * Works until the weighted error over the weighted probability is at most the target, or rounding
   * allows no more. It must be called before the distribution is read.
   *
   * @param importance a weight of at least 0 for each state, or null to weigh all alike
   * @return whether anything changed
   */
  boolean refine(double @Nullable [] importance, double target);

  /** Brings the mean relative error of the states down to the target, tiny probabilities too. */
  default void refineEveryState(double target) {
    double[] importance = new double[isExact() ? 0 : size()];
    for (int round = 0; round < 40 && !isExact(); round++) {
      Arrays.setAll(importance, state -> probability(state) > 1e-250 ? 1 / probability(state) : 0);
      if (!refine(importance, target)) {
        return;
      }
    }
  }

  /** Whether its only error is rounding that never cancels. Then its bounds count as proved. */
  default boolean isExact() {
    return false;
  }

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
