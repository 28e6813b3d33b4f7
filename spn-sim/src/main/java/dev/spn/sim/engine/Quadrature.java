package dev.spn.sim.engine;

import java.util.function.DoubleUnaryOperator;

/**
 * Adaptive Gauss-Lobatto quadrature (Gander and Gautschi, BIT 40, 2000). Unlike the rules of
 * Commons Math it halves only where needed and looks at both ends, so it finds a discount factor
 * that dies out early in a long stretch.
 */
final class Quadrature {
  private static final double TOLERANCE = 1e-11;
  private static final int MOST_HALVINGS = 100_000;
  private static final double OUTER = Math.sqrt(2.0 / 3);
  private static final double INNER = 1 / Math.sqrt(5);

  private final DoubleUnaryOperator function;
  private double magnitude;
  private int halvings;

  private Quadrature(DoubleUnaryOperator function) {
    this.function = function;
  }

  static double integrate(DoubleUnaryOperator function, double from, double length) {
    return new Quadrature(function).over(from, length);
  }

  private double over(double from, double length) {
    double half = length / 2;
    double middle = from + half;
    double ends = function.applyAsDouble(from) + function.applyAsDouble(from + length);
    double inner = pair(middle, INNER * half);
    double coarse = half * (ends + 5 * inner) / 6;
    double fine =
        half
            * (77 * ends
                + 432 * pair(middle, OUTER * half)
                + 625 * inner
                + 672 * function.applyAsDouble(middle))
            / 1470;
    if (Math.abs(fine - coarse) <= TOLERANCE * (Math.abs(fine) + magnitude)
        || middle == from
        || ++halvings > MOST_HALVINGS) {
      magnitude += Math.abs(fine);
      return fine;
    }
    return over(from, half) + over(middle, half);
  }

  private double pair(double middle, double offset) {
    return function.applyAsDouble(middle - offset) + function.applyAsDouble(middle + offset);
  }
}
