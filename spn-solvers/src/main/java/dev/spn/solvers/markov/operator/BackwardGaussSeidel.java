package dev.spn.solvers.markov.operator;

import dev.spn.api.statespace.Generator;
import java.util.Arrays;

/**
 * Gauss-Seidel sweeps over Poisson's equation, from the last state to the first. Each state passes
 * the change of its h on to the residuals of its predecessors, so no rows of Q are needed.
 */
final class BackwardGaussSeidel implements GeneratorOperator.PoissonSweep {
  /** A power of two. The JVM optimizes a method that is called often sooner than one long loop. */
  private static final int STATES_PER_CALL = 256;

  private final Generator chain;
  private final double[] holdingTimes;

  BackwardGaussSeidel(Generator chain) {
    this.chain = chain;
    holdingTimes = new double[chain.size()];
    Arrays.setAll(holdingTimes, state -> 1 / chain.exitRate(state));
  }

  @Override
  public void sweep(double[] residual, double[] h, double relaxation) {
    for (int last = chain.size() - 1; last >= 0; ) {
      int first = last & -STATES_PER_CALL;
      sweep(residual, h, relaxation, first, last);
      last = first - 1;
    }
  }

  private void sweep(double[] residual, double[] h, double relaxation, int first, int last) {
    for (int state = last; state >= first; state--) {
      Generator.Columns columns = chain.columns(state);
      double removed = relaxation * residual[state];
      double change = removed * holdingTimes[state];
      residual[state] -= removed;
      h[state] += change;
      for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
        residual[columns.source(entry)] += columns.rate(entry) * change;
      }
    }
  }
}
