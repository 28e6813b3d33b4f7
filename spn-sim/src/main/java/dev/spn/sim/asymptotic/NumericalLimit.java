package dev.spn.sim.asymptotic;

import dev.spn.api.estimate.Estimate;
import java.util.Optional;
import java.util.function.DoublePredicate;

/**
 * The limit of a curve for large x, found by evaluating it on a geometric grid.
 *
 * @param bounds the range of its periodic parts in the limit
 * @param from the x from which it stays close to the limit
 */
record NumericalLimit(Estimate bounds, double from) {
  private static final double GRID_START = 1e-9;
  private static final double GRID_END = 1e30;
  private static final double GRID_RATIO = Math.sqrt(2);

  /** A relative distance from the limit that no simulation could detect. */
  private static final double NEGLIGIBLE = 1e-9;

  /** A curve that comes within the tolerance at x counts as settled by this multiple of x. */
  private static final double MARGIN = 3;

  private static final int BISECTIONS = 30;

  /** The limit of a curve; empty if it diverges. The tolerance is relative to the limit's size. */
  static Optional<NumericalLimit> of(AsymptoticTerm curve, double tolerance) {
    // A quotient such as exp(x) / (1 + exp(x)) overflows long before the last point.
    double end = GRID_START;
    double peak = 0;
    for (double x = GRID_START; x < GRID_END; x *= GRID_RATIO) {
      Estimate bounds = curve.at(x);
      end = Double.isNaN(bounds.value()) ? end : x;
      peak = Double.isFinite(size(bounds)) ? Math.max(peak, size(bounds)) : peak;
    }
    Estimate limit = curve.at(end);
    if (Double.isInfinite(size(limit))) {
      return Optional.empty();
    }
    double scale = size(limit) > 1e-12 * peak ? size(limit) : peak;
    double withinTolerance =
        lastPointWhere(end, x -> distance(curve.at(x), limit) > tolerance * scale);
    double withinNegligible =
        lastPointWhere(end, x -> distance(curve.at(x), limit) > NEGLIGIBLE * scale);
    return withinTolerance > Math.min(end / 2, GRID_END / 1e5)
        ? Optional.empty()
        : Optional.of(
            new NumericalLimit(limit, Math.min(MARGIN * withinTolerance, withinNegligible)));
  }

  /** The greatest x below {@code end} at which a test holds, by bisection; 0 if it never holds. */
  private static double lastPointWhere(double end, DoublePredicate test) {
    double low = end;
    while (low >= GRID_START && !test.test(low)) {
      low /= GRID_RATIO;
    }
    if (low < GRID_START) {
      return 0;
    }
    double high = low * GRID_RATIO;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (test.test(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static double size(Estimate bounds) {
    return Math.max(Math.abs(bounds.lower()), Math.abs(bounds.upper()));
  }

  private static double distance(Estimate a, Estimate b) {
    return Math.max(Math.abs(a.lower() - b.lower()), Math.abs(a.upper() - b.upper()));
  }
}
