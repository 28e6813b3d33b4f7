package dev.spn.api.statespace;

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
   * Works until the sum of importance times error, over the sum of importance times probability, is
   * at most the target, or rounding allows no more. That is the relative error of a mean reward.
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
}
