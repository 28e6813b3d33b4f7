package dev.spn.sim.path;

import dev.spn.sim.firing.RewardVariable;
import dev.spn.sim.hybrid.RewardIntegrand;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What one path has shown of each reward variable: its value, its integral over time and, for a
 * condition, its failures. A piecewise constant reward is integrated only when it changes. Rewards
 * go by {@link dev.spn.sim.firing.FiringTables#rewardIndex}.
 */
public final class RewardAccumulator {
  final double[] values;
  final double[] integrals;
  final double[] failures;

  private final PathState state;
  private final RewardVariable[] variables;
  private final DoubleDoubleTime[] updatedAt;
  private final double[] firstFailures;

  /** The rewards that change between events but read no variable, and the integrand of each. */
  private final int[] timeVarying;

  private final RewardIntegrand[] integrands;
  private int failed;

  RewardAccumulator(PathState state) {
    this.state = state;
    variables = state.tables.rewards;
    values = new double[variables.length];
    integrals = new double[variables.length];
    failures = new double[variables.length];
    firstFailures = new double[variables.length];
    updatedAt = new DoubleDoubleTime[variables.length];
    Arrays.setAll(updatedAt, reward -> new DoubleDoubleTime());
    timeVarying =
        IntStream.range(0, variables.length)
            .filter(
                reward ->
                    variables[reward].variesWithTime() && !variables[reward].followsVariable())
            .toArray();
    integrands =
        IntStream.of(timeVarying).mapToObj(this::newIntegrand).toArray(RewardIntegrand[]::new);
  }

  private RewardIntegrand newIntegrand(int reward) {
    return new RewardIntegrand(
        state.tables.graph,
        variables[reward].register(),
        state.values,
        value -> validate(reward, value));
  }

  /** The value in the last tangible marking. */
  public double value(int reward) {
    return values[reward];
  }

  /** The integral over time since the start, or since {@link #clear}. */
  public double integral(int reward) {
    update(reward);
    return integrals[reward];
  }

  /** How often a condition has gone from true to false since the start, or since {@link #clear}. */
  public double failures(int reward) {
    return failures[reward];
  }

  /** Whether a condition has ever been false. */
  public boolean hasFailed(int reward) {
    return failures[reward] > 0 || !Double.isNaN(firstFailures[reward]);
  }

  /**
   * When a condition was first false; NaN until then. It is exact only where paths are stepped or
   * end at failure, since the kernel does not record it.
   */
  public double firstFailure(int reward) {
    return firstFailures[reward];
  }

  /** Restarts the integrals and the counts of failures from now. */
  public void clear() {
    for (int reward = 0; reward < variables.length; reward++) {
      integrals[reward] = 0;
      failures[reward] = 0;
      updatedAt[reward].set(state.now);
    }
  }

  void restart() {
    clear();
    Arrays.fill(values, 0);
    Arrays.fill(firstFailures, Double.NaN);
    failed = 0;
  }

  /** Whether every reward is a condition that has been false. */
  boolean allHaveFailed() {
    return failed == variables.length;
  }

  /** Takes a reward's new value from its register. */
  void read(int reward) {
    double value = state.values[variables[reward].register()];
    update(reward);
    validate(reward, value);
    if (variables[reward].isCondition()) {
      failures[reward] += value < values[reward] ? 1 : 0;
      if (value == 0 && Double.isNaN(firstFailures[reward])) {
        firstFailures[reward] = state.now.value();
        failed++;
      }
    }
    values[reward] = value;
  }

  private void validate(int reward, double value) {
    if (!Double.isFinite(value) || (variables[reward].isCondition() && value != 0 && value != 1)) {
      throw PathErrors.invalidReward(state, variables[reward], value);
    }
  }

  void readConditions() {
    for (int reward = 0; reward < variables.length; reward++) {
      if (variables[reward].isCondition()) {
        read(reward);
      }
    }
  }

  /** To be called just before this much time passes with no event. */
  void integrateTimeVarying(double duration) {
    for (int i = 0; i < timeVarying.length; i++) {
      integrals[timeVarying[i]] += integrands[i].integrate(state.now.value(), duration);
    }
  }

  void updateAll() {
    for (int reward = 0; reward < variables.length; reward++) {
      update(reward);
    }
  }

  /** Notes that the kernel has carried the integrals up to now. */
  void skipToNow() {
    for (DoubleDoubleTime moment : updatedAt) {
      moment.set(state.now);
    }
  }

  private void update(int reward) {
    if (!variables[reward].variesWithTime()) {
      integrals[reward] += values[reward] * state.now.since(updatedAt[reward]);
      updatedAt[reward].set(state.now);
    }
  }
}
