package dev.spn.api.statespace;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The steady-state probability of each state of a Markov chain, with its error. A direct method
 * implements only the three abstract methods. An iterative one also implements {@link #refine}, so
 * that it does no more work than the measures need. One that a solver has just made is not read
 * before the first call of {@code refine}, or a {@link #startFrom} that returns true.
 */
public interface StationaryVector {
  /** The number of states. */
  int size();

  /** The probability of a state. */
  double probability(int state);

  /** An estimate of the absolute error of that probability. */
  double error(int state);

  /** Whether {@link #error} is a proved bound, as it is for elimination that never subtracts. */
  default boolean isExact() {
    return false;
  }

  /**
   * Works until the {@link #weightedError} is at most the target, or rounding allows no more.
   *
   * @param importance a weight of at least 0 for each state, or null to weigh all alike
   * @return whether anything changed
   */
  default boolean refine(double @Nullable [] importance, double target) {
    return false;
  }

  /**
   * Offers a first guess: the vector of a chain with the same edges and nearly the same rates.
   *
   * @return whether it took the guess, and so has probabilities to read
   */
  default boolean startFrom(StationaryVector guess) {
    return false;
  }

  /** Refines until the mean relative error of the states, unlikely ones too, meets the target. */
  default void refineEveryState(double target) {
    double[] importance = new double[isExact() ? 0 : size()];
    for (int round = 0; round < 40 && !isExact(); round++) {
      Arrays.setAll(importance, state -> probability(state) > 1e-250 ? 1 / probability(state) : 0);
      if (!refine(importance, target)) {
        return;
      }
    }
  }

  /**
   * The relative error of a mean reward: the sum of importance times error, over the sum of
   * importance times probability. Null weighs all states alike.
   */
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
