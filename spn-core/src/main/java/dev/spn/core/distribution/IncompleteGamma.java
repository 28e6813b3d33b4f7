package dev.spn.core.distribution;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/**
 * The regularized incomplete gamma functions P(a, x) and Q(a, x) = 1 - P(a, x), for one shape a.
 *
 * <p>The series of Commons Math take about √a terms, and lose as many digits as a has. So a large
 * shape uses Temme's uniform expansion (SIAM J. Mathematical Analysis 10, 1979). With x = a(1 + μ)
 * and η²/2 = μ - ln(1 + μ), the density of η is proportional to exp(-aη²/2) f(η), where f = η/μ.
 * Integration by parts leaves a normal tail, and that exponential times a power series in η.
 */
final class IncompleteGamma {
  /** From here on, both tails underflow before |η| is half the series' radius of 2√π. */
  private static final double LARGE_SHAPE = 500;

  private static final int TERMS = 56;
  private static final double UNDERFLOWING_EXPONENT = 750;

  /** The Taylor coefficients of f. */
  private static final double[] DENSITY = densityCoefficients();

  private final double shape;
  private final double[] series;

  IncompleteGamma(double shape) {
    this.shape = shape;
    series = new double[shape < LARGE_SHAPE ? 0 : TERMS + 2];
    for (int n = series.length - 3; n >= 0; n--) {
      series[n] = DENSITY[n + 1] + (n + 2) * series[n + 2] / shape;
    }
  }

  /** μ solves μμ' = η(1 + μ), and f is the reciprocal of the series μ/η. */
  private static double[] densityCoefficients() {
    double[] mu = new double[TERMS + 2];
    mu[1] = 1;
    for (int n = 2; n < mu.length; n++) {
      mu[n] = mu[n - 1] / (n + 1);
      for (int i = 2; i < n; i++) {
        mu[n] -= mu[i] * mu[n + 1 - i] / 2;
      }
    }
    double[] density = new double[TERMS + 1];
    density[0] = 1;
    for (int n = 1; n < density.length; n++) {
      for (int i = 1; i <= n; i++) {
        density[n] -= mu[i + 1] * density[n - i];
      }
    }
    return density;
  }

  /** P(a, x). */
  double lower(double x) {
    if (Double.isInfinite(x)) {
      return 1;
    }
    return shape < LARGE_SHAPE ? Gamma.regularizedGammaP(shape, x) : tail(x, -1);
  }

  /** Q(a, x). */
  double upper(double x) {
    if (Double.isInfinite(x)) {
      return 0;
    }
    return shape < LARGE_SHAPE ? Gamma.regularizedGammaQ(shape, x) : tail(x, 1);
  }

  /** The upper tail for the side 1, and the lower one for -1. */
  private double tail(double x, int side) {
    double mu = (x - shape) / shape;
    double halfSquare = Math.max(0, mu - Math.log1p(mu));
    if (shape * halfSquare > UNDERFLOWING_EXPONENT) {
      return side * mu > 0 ? 0 : 1;
    }
    double eta = Math.copySign(Math.sqrt(2 * halfSquare), mu);
    double sum = 0;
    for (int n = TERMS - 1; n >= 0; n--) {
      sum = sum * eta + series[n];
    }
    double norm = Math.sqrt(2 * Math.PI * shape) * (1 + series[1] / shape);
    return Math.max(
        0,
        Erf.erfc(side * eta * Math.sqrt(shape / 2)) / 2
            + side * Math.exp(-shape * halfSquare) * sum / norm);
  }
}
