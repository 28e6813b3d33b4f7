package dev.spn.solvers.markov.chebyshev;

import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;

/**
 * How nearly a step has left the distribution as it was. In a problem of survival, the states that
 * have not failed may all have shrunk by one factor: the distribution is then quasi-stationary.
 *
 * <p>Every later step of that length repeats this one, times the factor. The chain carries a
 * difference on without making it larger, so each repetition adds at most the {@link #defect} to
 * the error. That holds however slowly the chain mixes.
 */
final class QuasiStationarity {
  private final double[] before;
  private final double[] after;
  private final boolean survival;
  private final double factor;
  private final double defect;

  /** For the distributions at the ends of a step, which must not change while this is in use. */
  QuasiStationarity(double[] before, double[] after, boolean survival) {
    this.before = before;
    this.after = after;
    this.survival = survival;
    int first = survival ? TransientProblem.ABSORBING_STATE + 1 : 0;
    double ratio =
        survival
            ? Vectors.sum(after, first, after.length) / Vectors.sum(before, first, after.length)
            : 1;
    factor = ratio > 0 ? Math.min(1, ratio) : 0;
    double norm = 0;
    for (int state = first; state < after.length; state++) {
      norm += Math.abs(after[state] - factor * before[state]);
    }
    defect = norm;
  }

  /** The 1-norm of the change that the factor does not explain. */
  double defect() {
    return defect;
  }

  /** Adds a multiple of that change in each state to its error. */
  void addDefect(double[] errors, double multiple) {
    for (int state = survival ? 1 : 0; state < errors.length; state++) {
      errors[state] += multiple * Math.abs(after[state] - factor * before[state]);
    }
  }

  /** The mean of a reward so many steps, at least one, after a time in this step with this mean. */
  double meanAfter(double steps, double mean, double[] reward) {
    if (!survival) {
      return mean;
    }
    int failed = TransientProblem.ABSORBING_STATE;
    double logShrinkage = steps * Math.log(factor);
    double geometricSum = factor == 1 ? steps : -Math.expm1(logShrinkage) / (1 - factor);
    return reward[failed] * (before[failed] + geometricSum * (after[failed] - before[failed]))
        + Math.exp(logShrinkage) * (mean - reward[failed] * before[failed]);
  }
}
