package dev.spn.solvers.markov.poisson;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;

/**
 * Finds an h that makes e + Qh nearly constant. Gauss-Seidel sweeps from the last state to the
 * first give a direction, and the generalized conjugate residual method (Eisenstat, Elman and
 * Schultz, SIAM J. Numerical Analysis 20, 1983) combines it with the last few.
 */
final class GeneralizedConjugateResidual {
  private static final int DEPTH = 4;
  private static final int SWEEPS_A_STEP = 6;
  private static final double OVER_RELAXATION = 1.1;

  /** The last sweep of a step is relaxed this much less, or a period could divide the step. */
  private static final double DAMPING = 0.05;

  /** Steps without a halving of the residual before over-relaxation ends, and before all does. */
  private static final int OVER_RELAXED_PATIENCE = 6;

  private static final int PATIENCE = 60;

  private final Generator chain;
  private final double[] probabilities;
  private final Cancellation cancellation;
  private final double[] holdingTimes;

  /** Pairs of a change of h, and the change of the residual that it makes, of length 1. */
  private final double[][] moves = new double[DEPTH + 1][];

  private final double[][] effects = new double[DEPTH + 1][];
  private double relaxation = OVER_RELAXATION;

  GeneralizedConjugateResidual(Generator chain, double[] probabilities, Cancellation cancellation) {
    Memory.require(
        8.0 * (2 * DEPTH + 6) * chain.size(),
        "the adjoint iteration",
        AnalysisException.Reason.METHOD_FAILED);
    this.chain = chain;
    this.probabilities = probabilities;
    this.cancellation = cancellation;
    holdingTimes = new double[chain.size()];
    Arrays.setAll(holdingTimes, state -> 1 / chain.exitRate(state));
    Arrays.setAll(moves, i -> new double[chain.size()]);
    Arrays.setAll(effects, i -> new double[chain.size()]);
  }

  /** An h that shrinks the largest deviation of e by this factor, or the last before it stalled. */
  double[] solve(double[] right, double reduction) {
    double[] residual = right.clone();
    double scale = Math.max(Vectors.most(right), -Vectors.least(right));
    Arrays.setAll(residual, state -> right[state] / scale);
    double[] h = new double[right.length];
    double best = Double.POSITIVE_INFINITY;
    int sinceHalved = 0;
    for (int step = 0; sinceHalved < PATIENCE && improve(h, residual, step); step++) {
      cancellation.check();
      if (centre(residual) <= reduction) {
        break;
      }
      double length = Math.sqrt(Vectors.dot(residual, residual));
      sinceHalved = length < best / 2 ? 0 : sinceHalved + 1;
      best = sinceHalved == 0 ? length : best;
      relaxation = sinceHalved >= OVER_RELAXED_PATIENCE ? 1 : relaxation;
    }
    Vectors.scale(h, scale);
    return h;
  }

  /** Removes the mean, and returns the largest entry that is left. */
  private double centre(double[] residual) {
    double mean = Vectors.dot(probabilities, residual);
    double largest = 0;
    for (int state = 0; state < residual.length; state++) {
      residual[state] -= mean;
      largest = Math.abs(residual[state]) > largest ? Math.abs(residual[state]) : largest;
    }
    return largest;
  }

  private boolean improve(double[] h, double[] residual, int step) {
    double[] move = moves[step % moves.length];
    double[] effect = effects[step % moves.length];
    Arrays.fill(move, 0);
    System.arraycopy(residual, 0, effect, 0, effect.length);
    for (int sweep = 1; sweep <= SWEEPS_A_STEP; sweep++) {
      sweep(effect, move, sweep == SWEEPS_A_STEP ? relaxation - DAMPING : relaxation);
    }
    Vectors.addMultiple(effect, -1, residual);
    for (int earlier = Math.max(0, step - DEPTH); earlier < step; earlier++) {
      double overlap = Vectors.dot(effect, effects[earlier % moves.length]);
      Vectors.addMultiple(effect, -overlap, effects[earlier % moves.length]);
      Vectors.addMultiple(move, -overlap, moves[earlier % moves.length]);
    }
    double length = Math.sqrt(Vectors.dot(effect, effect));
    if (!(length > 0 && Double.isFinite(length))) {
      relaxation = 1;
      return false;
    }
    Vectors.scale(effect, 1 / length);
    Vectors.scale(move, 1 / length);
    double amount = -Vectors.dot(residual, effect);
    Vectors.addMultiple(residual, amount, effect);
    Vectors.addMultiple(h, amount, move);
    return true;
  }

  private void sweep(double[] residual, double[] h, double share) {
    for (int last = chain.size() - 1; last >= 0; last = (last & -256) - 1) {
      // Short calls are compiled sooner.
      sweep(residual, h, share, last & -256, last);
    }
  }

  /** Each state hands its residual to those that lead to it, so that columns are enough. */
  private void sweep(double[] residual, double[] h, double share, int first, int last) {
    for (int state = last; state >= first; state--) {
      Generator.Columns columns = chain.columns(state);
      double removed = share * residual[state];
      double change = removed * holdingTimes[state];
      residual[state] -= removed;
      h[state] += change;
      for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
        residual[columns.source(entry)] += columns.rate(entry) * change;
      }
    }
  }
}
