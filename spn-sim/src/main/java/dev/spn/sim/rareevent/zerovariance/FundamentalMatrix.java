package dev.spn.sim.rareevent.zerovariance;

import java.util.Arrays;

/**
 * Applies the fundamental matrix (I - P)⁻¹ of an absorbing chain, by Richardson iteration that is
 * preconditioned with incomplete LU factors. Where fast loops make that slow, the drop tolerance is
 * lowered, for as long as the factors stay affordable.
 */
final class FundamentalMatrix {
  /** The first allows no fill-in at all, so it is cheap for any chain. */
  private static final double[] DROP_TOLERANCES = {2, 1e-2, 1e-4, 1e-6, 1e-9, 1e-13};

  private static final int SWEEPS = 16;
  private static final int LAST_SWEEPS = 100;
  private static final double TOLERANCE = 1e-6;

  final JumpMatrix jumps;

  private final Runnable cancellationCheck;
  private IncompleteLu factors;
  private int level;
  private boolean hasConverged = true;

  FundamentalMatrix(JumpMatrix jumps, Runnable cancellationCheck) {
    this.jumps = jumps;
    this.cancellationCheck = cancellationCheck;
    factors = new IncompleteLu(jumps, DROP_TOLERANCES[0], cancellationCheck);
    if (!factors.isFinished) {
      throw new IllegalStateException("a partial chain is too large for factors without fill");
    }
  }

  /** The expected total reward from each state until absorption, given the reward of each visit. */
  double[] totals(double[] gains) {
    return solve(gains, false);
  }

  /**
   * The expected visits to each state, summed over paths that start in each of the first states.
   */
  double[] visits(int roots) {
    double[] starts = new double[jumps.size()];
    Arrays.fill(starts, 0, roots, 1);
    return solve(starts, true);
  }

  /** Whether all its solutions so far have converged. One that has not is too small. */
  boolean hasConverged() {
    return hasConverged;
  }

  private double[] solve(double[] b, boolean transposed) {
    double[] x = new double[b.length];
    while (!iterate(b, x, transposed, SWEEPS)) {
      if (!refine()) {
        hasConverged &= iterate(b, x, transposed, LAST_SWEEPS);
        break;
      }
    }
    return x;
  }

  private boolean refine() {
    if (++level >= DROP_TOLERANCES.length) {
      return false;
    }
    IncompleteLu finer = new IncompleteLu(jumps, DROP_TOLERANCES[level], cancellationCheck);
    if (finer.isFinished) {
      factors = finer;
    } else {
      level = DROP_TOLERANCES.length;
    }
    return finer.isFinished;
  }

  private boolean iterate(double[] b, double[] x, boolean transposed, int sweeps) {
    double[] step = new double[b.length];
    for (int sweep = 0; sweep < sweeps; sweep++) {
      cancellationCheck.run();
      jumps.residual(b, x, transposed, step);
      if (transposed) {
        factors.solveTransposed(step);
      } else {
        factors.solve(step);
      }
      boolean isSmall = true;
      for (int i = 0; i < x.length; i++) {
        x[i] = Math.max(0, x[i] + step[i]);
        isSmall &= Math.abs(step[i]) <= TOLERANCE * x[i] + Double.MIN_NORMAL;
      }
      if (isSmall) {
        return true;
      }
    }
    return false;
  }
}
