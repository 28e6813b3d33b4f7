package dev.spn.solvers.markov.iterative;

import java.util.ArrayList;
import java.util.List;

/**
 * What the steps of an iteration say about its error. The error is taken as a gain times the
 * residual. The gain is the largest ratio seen of the way that was still to go from an iterate to
 * the residual that it had: for a slowest mode with eigenvalue λ, that is 1 / (1 - λ).
 */
final class ConvergenceMonitor {
  /** Rounding leaves a residual of up to about this. */
  static final double ROUNDING = 16 * Math.ulp(1.0);

  private static final int SETTLED_AFTER = 6;
  private static final double ROUNDING_AT_MOST = 1e-13;

  private final List<Double> residuals = new ArrayList<>();
  private final List<Double> wayBefore = new ArrayList<>();
  private double way;
  private double gain;
  private double best = Double.POSITIVE_INFINITY;
  private int stepsSinceHalved;

  ConvergenceMonitor(double gain) {
    this.gain = gain;
  }

  void addResidual(double residual) {
    residuals.add(residual);
    wayBefore.add(way);
    if (residual < best / 2) {
      best = residual;
      stepsSinceHalved = 0;
    } else {
      stepsSinceHalved++;
    }
  }

  void addStep(double length) {
    way += length;
    for (int i = Math.max(0, residuals.size() - 1000); i < residuals.size(); i++) {
      if (residuals.get(i) > ROUNDING) {
        gain = Math.max(gain, (way - wayBefore.get(i)) / residuals.get(i));
      }
    }
  }

  /** Takes in an error that was found in another way. */
  void addError(double error) {
    gain = Math.max(gain, error / Math.max(residual(), ROUNDING));
  }

  double gain() {
    return gain;
  }

  /** The latest; 1 before the first. */
  double residual() {
    return residuals.isEmpty() ? 1 : residuals.get(residuals.size() - 1);
  }

  double error() {
    return gain * Math.max(residual(), ROUNDING);
  }

  /** The least residual, to within a factor of 2. */
  double best() {
    return best;
  }

  int steps() {
    return residuals.size();
  }

  /** Whether the residual has fallen far enough for the gain to have shown. */
  boolean isTrusted() {
    return residual() < 1e-3 * residuals.get(0) || isAtRoundingLevel();
  }

  boolean isAtRoundingLevel() {
    return residual() <= ROUNDING
        || (residual() < ROUNDING_AT_MOST && stepsSinceHalved >= SETTLED_AFTER);
  }

  boolean hasNotHalvedFor(int steps) {
    return stepsSinceHalved >= steps;
  }
}
