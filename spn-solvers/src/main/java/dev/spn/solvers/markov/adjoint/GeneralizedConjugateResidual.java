package dev.spn.solvers.markov.adjoint;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;

/**
 * Finds an h that makes r + Qh nearly constant, by the truncated generalized conjugate residual
 * method, GCR (Eisenstat, Elman and Schultz, SIAM J. Numerical Analysis 20, 1983). Backward
 * Gauss-Seidel sweeps are its preconditioner: they give each new direction. It takes 14 vectors,
 * and reads no individual rate.
 */
final class GeneralizedConjugateResidual {

  /** The earlier directions that a new one is made orthogonal to. */
  private static final int DEPTH = 4;

  private static final int SWEEPS_PER_STEP = 6;
  private static final double OVER_RELAXATION = 1.1;

  /**
   * The last sweep of a step is relaxed this much less. Otherwise an oscillation whose period
   * divides the step would go unseen.
   */
  private static final double DAMPING = 0.05;

  /**
   * Steps without a halving of the residual before over-relaxation ends, and before it gives up.
   */
  private static final int OVER_RELAXED_PATIENCE = 6;

  private static final int PATIENCE = 60;

  private final GeneratorOperator.PoissonSweep sweeps;
  private final double[] probabilities;
  private final Cancellation cancellation;

  /** A ring of changes of h, and of the orthonormal changes of the residual that they make. */
  private final double[][] directions = new double[DEPTH + 1][];

  private final double[][] residualChanges = new double[DEPTH + 1][];
  private double relaxation = OVER_RELAXATION;

  GeneralizedConjugateResidual(
      GeneratorOperator chain, double[] probabilities, Cancellation cancellation) {
    Memory.require(
        8.0 * (2 * DEPTH + 6) * chain.size(),
        "the adjoint iteration",
        AnalysisException.Reason.METHOD_FAILED);
    sweeps = chain.poissonSweep();
    this.probabilities = probabilities;
    this.cancellation = cancellation;
    Arrays.setAll(directions, i -> new double[chain.size()]);
    Arrays.setAll(residualChanges, i -> new double[chain.size()]);
  }

  /** An h that shrinks the largest deviation of r by this factor, or the last before it stalled. */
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

  /** One step; false if the sweeps gave no usable direction. */
  private boolean improve(double[] h, double[] residual, int step) {
    double[] direction = directions[step % directions.length];
    double[] residualChange = residualChanges[step % directions.length];
    Arrays.fill(direction, 0);
    System.arraycopy(residual, 0, residualChange, 0, residualChange.length);
    for (int sweep = 1; sweep <= SWEEPS_PER_STEP; sweep++) {
      sweeps.sweep(
          residualChange, direction, sweep == SWEEPS_PER_STEP ? relaxation - DAMPING : relaxation);
    }
    Vectors.addMultiple(residualChange, -1, residual);
    for (int earlier = Math.max(0, step - DEPTH); earlier < step; earlier++) {
      double overlap = Vectors.dot(residualChange, residualChanges[earlier % directions.length]);
      Vectors.addMultiple(residualChange, -overlap, residualChanges[earlier % directions.length]);
      Vectors.addMultiple(direction, -overlap, directions[earlier % directions.length]);
    }
    double length = Math.sqrt(Vectors.dot(residualChange, residualChange));
    if (!(length > 0 && Double.isFinite(length))) {
      relaxation = 1;
      return false;
    }
    Vectors.scale(residualChange, 1 / length);
    Vectors.scale(direction, 1 / length);
    double amount = -Vectors.dot(residual, residualChange);
    Vectors.addMultiple(residual, amount, residualChange);
    Vectors.addMultiple(h, amount, direction);
    return true;
  }
}
