package dev.spn.sim.asymptotic;

import dev.spn.api.estimate.Estimate;
import java.util.Optional;
import java.util.function.DoublePredicate;

/**
 * The limit of a curve, as found on a geometric grid.
 *
 * @param bounds those of its periodic parts in the limit
 * @param from where it has come close enough
 */
record NumericalLimit(Estimate bounds, double from) {
  private static final double FIRST = 1e-9;
  private static final double LAST = 1e30;
  private static final double STEP = Math.sqrt(2);

  /** What is left of a change that no simulation can see. */
  private static final double NEGLIGIBLE = 1e-9;

  /** A curve that comes within the tolerance at x is followed to this multiple of x at most. */
  private static final double MARGIN = 3;

  private static final int BISECTIONS = 30;

  /** That of a curve, unless it diverges. The tolerance is a share of its size. */
  static Optional<NumericalLimit> of(AsymptoticTerm curve, double tolerance) {
    // A quotient such as exp(x) / (1 + exp(x)) overflows long before the last point.
    double end = FIRST;
    double peak = 0;
    for (double x = FIRST; x < LAST; x *= STEP) {
      Estimate bounds = curve.at(x);
      end = Double.isNaN(bounds.value()) ? end : x;
      peak = Double.isFinite(size(bounds)) ? Math.max(peak, size(bounds)) : peak;
    }
    Estimate limit = curve.at(end);
    if (Double.isInfinite(size(limit))) {
      return Optional.empty();
    }
    double scale = size(limit) > 1e-12 * peak ? size(limit) : peak;
    double close = last(end, x -> distance(curve.at(x), limit) > tolerance * scale);
    double closer = last(end, x -> distance(curve.at(x), limit) > NEGLIGIBLE * scale);
    return close > Math.min(end / 2, LAST / 1e5)
        ? Optional.empty()
        : Optional.of(new NumericalLimit(limit, Math.min(MARGIN * close, closer)));
  }

  /** Where a test last ceases to hold, up to an end at which it does not; 0 if it never holds. */
  private static double last(double end, DoublePredicate test) {
    double low = end;
    while (low >= FIRST && !test.test(low)) {
      low /= STEP;
    }
    if (low < FIRST) {
      return 0;
    }
    double high = low * STEP;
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
