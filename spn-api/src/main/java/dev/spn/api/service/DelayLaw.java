package dev.spn.api.service;

import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** A distribution of delays with its arguments fixed. */
public interface DelayLaw {
  /**
   * A sampler of delays, for one thread. It must take all its randomness from this generator, so
   * that a seed fixes the results. A delay is never negative or NaN.
   */
  DoubleSupplier sampler(RandomGenerator random);

  /**
   * Whether the distribution has no atom: no single delay has a positive probability. The simulator
   * then need not look for ties.
   */
  default boolean isContinuous() {
    return false;
  }

  /**
   * The cumulative distribution function, P(delay &le; t), if it can be computed. The simulator
   * needs none, but numerical methods for general delays do.
   */
  default Optional<DoubleUnaryOperator> cdf() {
    return Optional.empty();
  }

  /**
   * The survival function, P(delay &gt; t), if it can be computed without the cancellation of 1
   * minus the CDF. Only results that depend on the far tail need it.
   */
  default Optional<DoubleUnaryOperator> survival() {
    return Optional.empty();
  }
}
