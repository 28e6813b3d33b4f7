package dev.spn.solvers.markov.transients;

import dev.spn.solvers.markov.matrix.Vectors;

/** A reward whose mean, or the integral of whose mean, is wanted at some times. */
public final class TransientReward {
  private final double[] values;
  private final double maximum;
  private final boolean integral;
  private final double[] times;

  /** The values, one for each state, are never negative. The times are positive, and rise. */
  public TransientReward(double[] values, boolean integral, double[] times) {
    this.values = values;
    this.maximum = Vectors.most(values);
    this.integral = integral;
    this.times = times;
  }

  /** The reward of each state. */
  public double[] values() {
    return values;
  }

  /** The greatest reward. */
  public double maximum() {
    return maximum;
  }

  /** An upper bound on the mean, or on its integral, at a time. */
  public double boundAt(double time) {
    return integral ? maximum * time : maximum;
  }

  /** Whether the integral from time 0 is wanted. */
  public boolean isIntegral() {
    return integral;
  }

  /** The times at which it is wanted. */
  public double[] times() {
    return times;
  }
}
