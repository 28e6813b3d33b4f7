package dev.spn.solvers.markov.transients;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** A transient problem: one chain, and all that is wanted from one pass over its time. */
public final class TransientProblem {
  /** What a method may lose of a probability to underflow, over all its steps. */
  public static final double UNDERFLOW = 1e-260;

  /** The state that is never left, in a problem of {@linkplain #isSurvival() survival}. */
  public static final int ABSORBING_STATE = 0;

  private final GeneratorOperator chain;
  private final double[] initial;
  private final List<TransientReward> rewards;
  private final OptionalDouble distributionTime;
  private final boolean survival;

  /** A problem that also asks for the whole distribution if a time, above 0, is given for it. */
  public TransientProblem(
      Generator chain,
      double[] initial,
      List<TransientReward> rewards,
      OptionalDouble distributionTime) {
    this(chain, initial, rewards, distributionTime, false);
  }

  /** The same, which may be one of {@linkplain #isSurvival() survival}. */
  public TransientProblem(
      Generator chain,
      double[] initial,
      List<TransientReward> rewards,
      OptionalDouble distributionTime,
      boolean survival) {
    this(GeneratorOperator.conservative(chain), initial, rewards, distributionTime, survival);
  }

  /** The same for a chain that need not be stored. */
  public TransientProblem(
      GeneratorOperator chain,
      double[] initial,
      List<TransientReward> rewards,
      OptionalDouble distributionTime,
      boolean survival) {
    this.chain = chain;
    this.initial = initial;
    this.rewards = rewards;
    this.distributionTime = distributionTime;
    this.survival = survival;
  }

  /** The chain. */
  public GeneratorOperator chain() {
    return chain;
  }

  /** The distribution at time 0, which must not be changed. */
  public double[] initial() {
    return initial;
  }

  /** The rewards whose means are wanted. */
  public List<TransientReward> rewards() {
    return rewards;
  }

  /** The time at which the whole distribution is wanted. */
  public OptionalDouble distributionTime() {
    return distributionTime;
  }

  /**
   * Whether it asks only for the chance of having been absorbed, or not: the {@link
   * #ABSORBING_STATE} is never left, and each reward is 1 there alone, or everywhere else, and is
   * no integral.
   */
  public boolean isSurvival() {
    return survival;
  }

  /** Every time at which something is wanted, once, in rising order. */
  public double[] times() {
    return DoubleStream.concat(
            distributionTime.stream(),
            rewards.stream().flatMapToDouble(reward -> Arrays.stream(reward.times())))
        .sorted()
        .distinct()
        .toArray();
  }

  /** The last of those times. */
  public double horizon() {
    double horizon = distributionTime.orElse(0);
    for (TransientReward reward : rewards) {
      horizon = Math.max(horizon, reward.times()[reward.times().length - 1]);
    }
    return horizon;
  }
}
