package dev.spn.sim.time;

/** Finds the fraction that a double was rounded from, so that 0.1 + 0.2 and 0.3 are one instant. */
public final class ContinuedFraction {
  private static final double LARGEST_WHOLE = 0x1p53;

  private ContinuedFraction() {}

  /**
   * The simplest fraction within two ulps of a number, minus that number; 0 if there is none. It is
   * found among the convergents of the number's continued fraction.
   */
  public static double residue(double number) {
    if (!(number > 0 && number < LARGEST_WHOLE)) {
      return 0;
    }
    double tolerance = 2 * Math.ulp(number);
    double numerator = Math.floor(number);
    double denominator = 1;
    double numeratorBefore = 1;
    double denominatorBefore = 0;
    double errorBefore = -1;
    while (numerator < LARGEST_WHOLE && denominator < LARGEST_WHOLE) {
      double error = Math.fma(denominator, number, -numerator);
      if (Math.abs(error) <= tolerance * denominator) {
        return -error / denominator;
      }
      double term = Math.max(1, Math.floor(-errorBefore / error));
      double nextNumerator = term * numerator + numeratorBefore;
      double nextDenominator = term * denominator + denominatorBefore;
      numeratorBefore = numerator;
      denominatorBefore = denominator;
      errorBefore = error;
      numerator = nextNumerator;
      denominator = nextDenominator;
    }
    return 0;
  }
}
