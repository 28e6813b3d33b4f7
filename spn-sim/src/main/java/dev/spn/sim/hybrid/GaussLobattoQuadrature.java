package dev.spn.sim.hybrid;

import java.util.function.DoubleUnaryOperator;

/**
 * Adaptive Gauss-Lobatto quadrature (Gander and Gautschi, BIT 40, 2000). Unlike the rules of
 * Commons Math, it bisects only where needed and samples both ends, so it resolves a discount
 * factor that dies out early in a long interval. Bounds on the function reveal a pulse between its
 * samples.
 */
final class GaussLobattoQuadrature {
  private static final double TOLERANCE = 1e-11;
  private static final int MAX_BISECTIONS = 100_000;

  /**
   * Bounds on a difference of nearly equal terms never get tight, so they may reject only this
   * often.
   */
  private static final int MAX_BOUND_REJECTIONS = 400;

  private static final double OUTER = Math.sqrt(2.0 / 3);
  private static final double INNER = 1 / Math.sqrt(5);

  private final DoubleUnaryOperator function;
  private double magnitude;
  private final RangeCheck rangeCheck;
  private int bisections;
  private int boundRejections;
  private double least;
  private double most;

  /** Says whether the function is known to stay between two values over an interval. */
  @FunctionalInterface
  interface RangeCheck {
    boolean staysWithin(double from, double to, double least, double most);
  }

  private GaussLobattoQuadrature(DoubleUnaryOperator function, RangeCheck rangeCheck) {
    this.rangeCheck = rangeCheck;
    this.function = function;
  }

  static double integrate(
      DoubleUnaryOperator function, RangeCheck rangeCheck, double from, double length) {
    return new GaussLobattoQuadrature(function, rangeCheck).over(from, length);
  }

  private double over(double from, double length) {
    double half = length / 2;
    double middle = from + half;
    least = Double.POSITIVE_INFINITY;
    most = Double.NEGATIVE_INFINITY;
    double ends = at(from) + at(from + length);
    double inner = pair(middle, INNER * half);
    double coarse = half * (ends + 5 * inner) / 6;
    double fine =
        half
            * (77 * ends + 432 * pair(middle, OUTER * half) + 625 * inner + 672 * at(middle))
            / 1470;
    double allowed = TOLERANCE * (Math.abs(fine) + magnitude);
    double margin = 4 * (most - least) + allowed / length;
    if ((Math.abs(fine - coarse) <= allowed
            && (rangeCheck.staysWithin(from, from + length, least - margin, most + margin)
                || ++boundRejections > MAX_BOUND_REJECTIONS))
        || middle == from
        || ++bisections > MAX_BISECTIONS) {
      magnitude += Math.abs(fine);
      return fine;
    }
    return over(from, half) + over(middle, half);
  }

  private double pair(double middle, double offset) {
    return at(middle - offset) + at(middle + offset);
  }

  private double at(double time) {
    double value = function.applyAsDouble(time);
    least = Math.min(least, value);
    most = Math.max(most, value);
    return value;
  }
}
