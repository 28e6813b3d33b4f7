package dev.spn.solvers.markov.iterative;

import java.util.ArrayList;
import java.util.List;

/**
 * Estimates the error of an iteration as its residual times an amplification. That is the largest
 * ratio seen so far of the length of the path that the iteration went on to take from an iterate to
 * the residual of that iterate. For a slowest mode with eigenvalue λ, it tends to 1 / (1 - λ).
 */
final class ConvergenceMonitor {
  /** Rounding leaves a residual of up to about this. */
  static final double ROUNDING = 16 * Math.ulp(1.0);

  /**
   * A residual that stays below ROUNDING_AT_MOST for so many steps without halving is rounding too.
   */
  private static final int STAGNANT_STEPS = 6;

  private static final double ROUNDING_AT_MOST = 1e-13;

  private static final int MIN_STEPS_TO_PREDICT = 5;

  /** Only so many of the latest iterates are compared with. */
  private static final int WINDOW = 1000;

  private final List<Double> residuals = new ArrayList<>();
  private final List<Double> pathLengthBefore = new ArrayList<>();
  private double pathLength;
  private double amplification;
  private double best = Double.POSITIVE_INFINITY;
  private int stepsSinceHalved;

  ConvergenceMonitor(double amplification) {
    this.amplification = amplification;
  }

  void addResidual(double residual) {
    residuals.add(residual);
    pathLengthBefore.add(pathLength);
    if (residual < best / 2) {
      best = residual;
      stepsSinceHalved = 0;
    } else {
      stepsSinceHalved++;
    }
  }

  void addStep(double length) {
    pathLength += length;
    for (int i = Math.max(0, residuals.size() - WINDOW); i < residuals.size(); i++) {
      if (residuals.get(i) > ROUNDING) {
        amplification =
            Math.max(amplification, (pathLength - pathLengthBefore.get(i)) / residuals.get(i));
      }
    }
  }

  /** Raises the amplification to account for an error that was found in another way. */
  void addError(double error) {
    amplification = Math.max(amplification, error / Math.max(residual(), ROUNDING));
  }

  double amplification() {
    return amplification;
  }

  /** The latest residual; 1 before the first. */
  double residual() {
    return residuals.isEmpty() ? 1 : residuals.get(residuals.size() - 1);
  }

  double error() {
    return amplification * Math.max(residual(), ROUNDING);
  }

  /** The least residual, to within a factor of 2. */
  double best() {
    return best;
  }

  int steps() {
    return residuals.size();
  }

  /**
   * The steps that the error would take to reach a goal, if the residual went on falling as in the
   * later half of the steps so far. It is 0 while those are too few to tell.
   */
  double stepsLeft(double goal) {
    if (steps() < MIN_STEPS_TO_PREDICT) {
      return 0;
    }
    int half = steps() / 2;
    double gainPerStep = Math.log(residuals.get(steps() - 1 - half) / residual()) / half;
    return gainPerStep > 0 ? Math.log(error() / goal) / gainPerStep : Double.POSITIVE_INFINITY;
  }

  /** Whether the residual has fallen far enough for the amplification to have shown. */
  boolean isTrusted() {
    return residual() < 1e-3 * residuals.get(0) || isAtRoundingLevel();
  }

  boolean isAtRoundingLevel() {
    return residual() <= ROUNDING
        || (residual() < ROUNDING_AT_MOST && stepsSinceHalved >= STAGNANT_STEPS);
  }

  boolean hasNotHalvedFor(int steps) {
    return stepsSinceHalved >= steps;
  }
}
