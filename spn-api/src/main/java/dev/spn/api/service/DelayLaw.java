package dev.spn.api.service;

import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** A distribution of delays with its arguments fixed. */
public interface DelayLaw {
  /** Draws delays with this generator. */
  DoubleSupplier sampler(RandomGenerator random);

  /**
   * Whether no single delay has a positive chance, so that a simulator need not look out for ties.
   */
  default boolean isContinuous() {
    return false;
  }

  /** The chance that the delay is at most a given time, if that can be computed. */
  default Optional<DoubleUnaryOperator> cdf() {
    return Optional.empty();
  }

  /**
   * The chance that the delay is more than a given time, if that keeps its digits where it is too
   * small for 1 minus the CDF. Only results that rest on such long delays need it.
   */
  default Optional<DoubleUnaryOperator> survival() {
    return Optional.empty();
  }
}
