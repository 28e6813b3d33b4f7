package dev.spn.solvers.markov.transients;

import dev.spn.solvers.markov.matrix.Vectors;

/** A reward whose mean, or the integral of whose mean, is wanted at some times. */
public final class TransientReward {
  private final double[] reward;
  private final double most;
  private final boolean integral;
  private final double[] times;

  /** The reward is never negative; the times are positive, and rise. */
  public TransientReward(double[] reward, boolean integral, double[] times) {
    this.reward = reward;
    this.most = Vectors.most(reward);
    this.integral = integral;
    this.times = times;
  }

  /** The reward of each state. */
  public double[] reward() {
    return reward;
  }

  /** The greatest reward. */
  public double most() {
    return most;
  }

  /** The most that the answer can be at a time. */
  public double mostAt(double time) {
    return integral ? most * time : most;
  }

  /** Whether the integral from time 0 is wanted. */
  public boolean isIntegral() {
    return integral;
  }

  /** The times. */
  public double[] times() {
    return times;
  }
}
