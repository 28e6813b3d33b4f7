package dev.spn.solvers.markov.chebyshev;

import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import java.util.Arrays;

/**
 * An upper bound on the moduli of a generator's eigenvalues. Gershgorin's discs give twice the
 * fastest exit rate, but where fast rates have slow reverse ones the truth is near half of that.
 *
 * <p>The spectral radius of Q is at most that of |Q|, which is at most the greatest ratio of x|Q|
 * to x for any positive x (the Collatz-Wielandt formula). A few steps of the power method improve
 * x.
 */
final class SpectralRadius {
  private static final int PRODUCTS = 8;

  /** This keeps x positive. */
  private static final double MIN_ENTRY = 1e-100;

  private SpectralRadius() {}

  /** The bound as a share of Gershgorin's, from 0.5 to 1, with a kernel for the products xR. */
  static double shareOfGershgorinBound(
      GeneratorOperator chain, GeneratorOperator.Product product, Workers workers) {
    double fastest = chain.fastestExit();
    ParallelReduction loop = new ParallelReduction(chain.size(), 0, 2, workers);
    double[] x = new double[chain.size()];
    double[] inflows = new double[chain.size()];
    Arrays.fill(x, 1);
    double share = 1;
    for (int i = 0; i < PRODUCTS && fastest > 0; i++) {
      loop.run((from, to, sums) -> product.multiply(x, inflows, from, to));
      double ratio = advance(chain, fastest, inflows, x);
      share = ratio / 2 < share ? ratio / 2 : share;
    }
    return share;
  }

  /** Turns x into x|Q| over the fastest rate, and returns the greatest ratio of the two. */
  private static double advance(
      GeneratorOperator chain, double fastest, double[] inflows, double[] x) {
    double greatest = 1;
    for (int state = 0; state < x.length; state++) {
      double exitRate = chain.exitRate(state);
      // A state that is never left has the eigenvalue 0, and affects no other.
      if (exitRate > 0) {
        double next = (inflows[state] + exitRate * x[state]) / fastest;
        greatest = Math.max(greatest, next / x[state]);
        x[state] = Math.max(MIN_ENTRY, next);
      }
    }
    return greatest;
  }
}
