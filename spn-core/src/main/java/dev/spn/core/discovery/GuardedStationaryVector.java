package dev.spn.core.discovery;

import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import org.jspecify.annotations.Nullable;

/**
 * The stationary vector of someone else's solver, which is checked whenever it has been refined.
 * Single probabilities are read without the guard's proxy, as there may be millions.
 */
final class GuardedStationaryVector implements StationaryVector {
  /** The errors are estimates, which may be low by a small factor. */
  private static final double SLACK = 10;

  private final StationaryVector direct;
  private final StationaryVector guarded;
  private final PluginGuard guard;
  private final Generator chain;
  private final int states;

  GuardedStationaryVector(StationaryVector vector, PluginGuard guard, Generator chain) {
    this.chain = chain;
    this.direct = vector;
    this.guarded = guard.proxy(StationaryVector.class);
    this.guard = guard;
    this.states = chain.size();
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

  /** A wrong vector, such as one that is not normalized, would spoil every measure unnoticed. */
  private void check() {
    double sum = 0;
    double error = 0;
    boolean isImpossible = false;
    try {
      for (int state = 0; state < states; state++) {
        sum += probability(state);
        error += error(state);
        isImpossible |=
            error(state) < 0
                || Double.isInfinite(error(state))
                || probability(state) + error(state) < 0;
      }
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw guard.failure(e);
    }
    if (isImpossible) {
      throw guard.failure("it gave a negative probability, or a negative or infinite error");
    }
    if (!(Math.abs(sum - 1) <= error + 4 * (states + 16.0) * Math.ulp(1.0))) {
      throw guard.failure("its probabilities add up to " + sum + ", with an error of " + error);
    }
    checkBalance();
  }

  /** An error e in a state unbalances the flows by at most twice e times its exit rate. */
  private void checkBalance() {
    double residual = 0;
    double allowed = 0;
    for (int state = 0; state < states; state++) {
      Generator.Columns columns = chain.columns(state);
      double balance = -probability(state) * chain.exitRate(state);
      for (int entry = columns.begin(state); entry < columns.end(state); entry++) {
        balance += probability(columns.source(entry)) * columns.rate(entry);
      }
      residual += Math.abs(balance);
      allowed +=
          2 * (SLACK * error(state) + 1e-12 * probability(state) + 1e-290) * chain.exitRate(state);
    }
    if (!(residual <= allowed)) {
      throw guard.failure(
          "its probabilities do not satisfy the balance equations within their errors");
    }
  }
}
