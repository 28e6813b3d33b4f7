package dev.spn.sim.path;

import dev.spn.sim.firing.RewardVariable;
import dev.spn.sim.hybrid.GaussLobattoQuadrature;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * What a path has shown on each gauge. An integral is brought up to date only when its value
 * changes.
 */
public final class RewardAccumulator {
  final double[] values;
  final double[] integrals;
  final double[] failures;

  private final PathState state;
  private final RewardVariable[] variables;
  private final DoubleDoubleTime[] updatedAt;
  private final double[] firstFailures;
  private final int[] timeVarying;
  private final double[] low;
  private final double[] high;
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
    low = new double[timeVarying.length == 0 ? 0 : state.values.length];
    high = new double[low.length];
  }

  /** The value in the last tangible marking. */
  public double value(int reward) {
    return values[reward];
  }

  /** The integral since the start, or since the meters were cleared. */
  public double integral(int reward) {
    update(reward);
    return integrals[reward];
  }

  /** How often a condition has gone from true to false, likewise. */
  public double failures(int reward) {
    return failures[reward];
  }

  /** Whether a condition has ever been false. */
  public boolean hasFailed(int reward) {
    return failures[reward] > 0 || !Double.isNaN(firstFailures[reward]);
  }

  /** When a condition was first false, on a path that is stepped or ends there; NaN until then. */
  public double firstFailure(int reward) {
    return firstFailures[reward];
  }

  /** Starts the integrals and the counts of falls from now. */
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

  boolean allHaveFailed() {
    return failed == variables.length && state.tables.endsAtFailure;
  }

  void read(int reward) {
    double value = state.values[variables[reward].register()];
    update(reward);
    if (!Double.isFinite(value)) {
      throw PathErrors.invalidReward(state, variables[reward], value);
    }
    if (variables[reward].isCondition()) {
      if (value != 0 && value != 1) {
        throw PathErrors.invalidReward(state, variables[reward], value);
      }
      failures[reward] += value < values[reward] ? 1 : 0;
      if (value == 0 && Double.isNaN(firstFailures[reward])) {
        firstFailures[reward] = state.now.value();
        failed++;
      }
    }
    values[reward] = value;
  }

  void readConditions() {
    for (int reward = 0; reward < variables.length; reward++) {
      if (variables[reward].isCondition()) {
        read(reward);
      }
    }
  }

  /** This much time is about to pass with no event. */
  void integrateTimeVarying(double duration) {
    for (int reward : timeVarying) {
      RewardVariable source = variables[reward];
      DoubleUnaryOperator function =
          time -> {
            double value = state.tables.graph.valueAt(source.register(), time, state.values);
            if (!Double.isFinite(value) || (source.isCondition() && value != 0 && value != 1)) {
              throw PathErrors.invalidReward(state, source, value);
            }
            return value;
          };
      GaussLobattoQuadrature.RangeCheck limits =
          (from, to, least, most) -> {
            state.tables.graph.enclose(source.register(), from, to, state.values, low, high);
            return !(low[source.register()] < least || high[source.register()] > most);
          };
      integrals[reward] +=
          GaussLobattoQuadrature.integrate(function, limits, state.now.value(), duration);
    }
  }

  void updateAll() {
    for (int reward = 0; reward < variables.length; reward++) {
      update(reward);
    }
  }

  /** The integrals were carried up to now from outside. */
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
