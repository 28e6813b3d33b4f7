package dev.spn.core.discovery;

import dev.spn.api.statespace.StationaryVector;
import org.jspecify.annotations.Nullable;

/**
 * The stationary vector of someone else's solver, which is checked whenever it has been refined.
 * Single probabilities are read without the guard's proxy, as there may be millions.
 */
final class GuardedStationaryVector implements StationaryVector {
  private final StationaryVector direct;
  private final StationaryVector guarded;
  private final PluginGuard guard;
  private final int states;

  GuardedStationaryVector(StationaryVector vector, PluginGuard guard, int states) {
    this.direct = vector;
    this.guarded = guard.proxy(StationaryVector.class);
    this.guard = guard;
    this.states = states;
    if (guarded.size() != states) {
      throw guard.failure("it gave " + guarded.size() + " probabilities for " + states + " states");
    }
  }

  @Override
  public int size() {
    return states;
  }

  @Override
  public double probability(int state) {
    return direct.probability(state);
  }

  @Override
  public double error(int state) {
    return direct.error(state);
  }

  @Override
  public boolean isExact() {
    return guarded.isExact();
  }

  @Override
  public boolean startFrom(StationaryVector guess) {
    return guarded.startFrom(guess instanceof GuardedStationaryVector other ? other.direct : guess);
  }

  @Override
  public boolean refine(double @Nullable [] importance, double target) {
    boolean changed = guarded.refine(importance, target);
    check();
    return changed;
  }

  @Override
  public void refineEveryState(double target) {
    guarded.refineEveryState(target);
    check();
  }

  /** A vector that is not normalized would scale every measure, and no later step could tell. */
  private void check() {
    double sum = 0;
    double error = 0;
    boolean isNegative = false;
    try {
      for (int state = 0; state < states; state++) {
        sum += probability(state);
        error += error(state);
        isNegative |= error(state) < 0 || probability(state) + error(state) < 0;
      }
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw guard.failure(e);
    }
    if (isNegative) {
      throw guard.failure("it gave a negative probability or error");
    }
    if (!(Math.abs(sum - 1) <= error + 4 * (states + 16.0) * Math.ulp(1.0))) {
      throw guard.failure("its probabilities add up to " + sum + ", with an error of " + error);
    }
  }
}
