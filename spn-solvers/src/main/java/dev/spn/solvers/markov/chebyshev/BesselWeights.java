package dev.spn.solvers.markov.chebyshev;

import dev.spn.solvers.markov.matrix.Vectors;

/**
 * The weights w(k) = exp(-τ) I_k(τ), where I_k is the modified Bessel function. With them, exp(τ(z
 * - 1)) = w(0) + 2 Σ w(k) T_k(z) for the Chebyshev polynomials T_k. They fall like a normal density
 * of variance τ.
 */
final class BesselWeights {
  private final double[] weights;
  private final double[] tails;
  private final double[] integrals;

  /** All the weights down to about 1e-60, in O(√τ) time. */
  BesselWeights(double tau) {
    int length = (int) (17 * Math.sqrt(tau)) + 50;
    weights = new double[length];
    tails = new double[length];
    integrals = new double[length];
    // Miller's backward recurrence, on the ratios w(k) / w(k - 1), so that nothing overflows.
    double ratio = 0;
    for (int k = length + length / 4; k > 0; k--) {
      ratio = tau / (2 * k + tau * ratio);
      if (k < length) {
        weights[k] = ratio;
      }
    }
    weights[0] = 1;
    for (int k = 1; k < length; k++) {
      weights[k] *= weights[k - 1];
    }
    Vectors.scale(weights, 1 / (1 + 2 * Vectors.sum(weights, 1, length)));
    for (int k = length - 2; k >= 0; k--) {
      tails[k] = tails[k + 1] + 2 * weights[k + 1];
      integrals[k] = integrals[k + 1] + tails[k];
    }
  }

  /** The number of weights. */
  int length() {
    return weights.length;
  }

  /** The coefficient of T_k in the series. */
  double coefficient(int k) {
    return k == 0 ? weights[0] : 2 * weights[k];
  }

  /** The sum of the coefficients after that of T_k. */
  double tail(int k) {
    return tails[k];
  }

  /** The integral of w(k) over the times from 0 to τ. */
  double integral(int k) {
    return integrals[k];
  }

  /** The sum of the series with these values for T_0, T_1 and so on. */
  double sum(double[] terms, int count) {
    double sum = 0;
    for (int k = Math.min(count, length()) - 1; k >= 0; k--) {
      sum += coefficient(k) * terms[k];
    }
    return sum;
  }

  /** Its integral over the times from 0 to τ. */
  double integralOfSum(double[] terms, int count) {
    double sum = 0;
    for (int k = Math.min(count, length()) - 1; k >= 0; k--) {
      sum += (k == 0 ? 1 : 2) * integrals[k] * terms[k];
    }
    return sum;
  }
}
