package dev.spn.api.estimate;

/**
 * A value with bounds, and what the bounds claim.
 *
 * @param value the best guess, which may be infinite
 * @param lower at most the value
 * @param upper at least the value
 * @param accuracy what the bounds claim
 */
public record Estimate(double value, double lower, double upper, Accuracy accuracy) {
  /** Refuses bounds that leave out the value. */
  public Estimate {
    if (lower > value || value > upper) {
      throw new IllegalArgumentException(value + " is not within " + lower + " and " + upper);
    }
  }

  /** A value with no error. */
  public static Estimate exact(double value) {
    return new Estimate(value, value, value, Accuracy.BOUNDED);
  }

  /** A value, give or take an absolute error. */
  public static Estimate within(double value, double error, Accuracy accuracy) {
    return new Estimate(value, value - error, value + error, accuracy);
  }

  /** The distance from the value to the farther bound. */
  public double error() {
    return Math.max(value == lower ? 0 : value - lower, value == upper ? 0 : upper - value);
  }

  /** The error divided by the absolute value; 0 if there is no error. */
  public double relativeError() {
    double error = error();
    return error == 0 || Double.isInfinite(error) ? error : error / Math.abs(value);
  }
}
