package dev.spn.sim.asymptotic;

import java.util.Collection;
import java.util.Comparator;

/** The common period of several periodic functions, by continued fractions. */
public final class CommonPeriod {
  private static final double ROUNDING = 1e-11;

  /** Over so many cycles of the shorter period, all pairs of phases occur about evenly. */
  private static final double ENOUGH_CYCLES = 1000;

  private CommonPeriod() {}

  /**
   * The least common multiple of some periods; 0 if there are none. Where that is very long or does
   * not exist, it is a multiple of the longest period that is nearly a multiple of the others.
   */
  public static double of(Collection<Double> periods) {
    return periods.stream()
        .sorted(Comparator.reverseOrder())
        .reduce((longer, shorter) -> longer * denominator(longer / shorter))
        .orElse(0.0);
  }

  /** Whether a length is a whole number of periods. */
  public static boolean divides(double period, double length) {
    return Math.abs(Math.IEEEremainder(length, period)) <= ROUNDING * length;
  }

  /** The denominator of the first convergent of a ratio that is exact, or large enough. */
  private static double denominator(double ratio) {
    double before = 0;
    double denominator = 1;
    double rest = ratio;
    while (denominator * ratio < ENOUGH_CYCLES && !divides(1, denominator * ratio)) {
      rest = 1 / (rest - Math.floor(rest));
      double next = Math.floor(rest) * denominator + before;
      before = denominator;
      denominator = next;
    }
    return denominator;
  }
}
