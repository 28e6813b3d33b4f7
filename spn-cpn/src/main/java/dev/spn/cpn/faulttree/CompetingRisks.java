package dev.spn.cpn.faulttree;

import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;

/**
 * The outcome of two independent delays that start together, of which the shorter one wins.
 *
 * @param first the chance that the first wins; a tie counts half
 * @param second the chance that the second does
 * @param meanTime the mean of the shorter one; NaN if it cannot be found
 */
record CompetingRisks(double first, double second, double meanTime) {
  /** No step of the integration is longer than this share of the time, or of the probability. */
  private static final double STEP = 2e-4;

  /** The distribution of one delay, with its rate if it is exponential. */
  record Lifetime(DoubleUnaryOperator cdf, OptionalDouble rate) {
    static Lifetime exponential(double rate) {
      return new Lifetime(time -> -Math.expm1(-rate * time), OptionalDouble.of(rate));
    }
  }

  /** In closed form for exponential delays, and otherwise to about seven digits. */
  static CompetingRisks between(Lifetime a, Lifetime b) {
    if (a.rate.isPresent() && b.rate.isPresent()) {
      double total = a.rate.getAsDouble() + b.rate.getAsDouble();
      return total == 0
          ? new CompetingRisks(0, 0, Double.POSITIVE_INFINITY)
          : new CompetingRisks(
              a.rate.getAsDouble() / total, b.rate.getAsDouble() / total, 1 / total);
    }
    StieltjesIntegrals integrals = new StieltjesIntegrals(a.cdf, b.cdf);
    integrals.reach(0);
    for (double time = 1e-100;
        (1 - integrals.atA) * (1 - integrals.atB) > 1e-16 && time < 1e300;
        time *= 2) {
      integrals.reach(time);
    }
    // A CDF cannot show a tail below 1e-16, and a heavy one holds a share of the mean there.
    boolean isLost = integrals.at * 1e-16 > 1e-6 * integrals.time;
    return new CompetingRisks(
        integrals.first, integrals.second, isLost ? Double.NaN : integrals.time);
  }

  /**
   * Stieltjes integrals by the trapezoid rule, on steps that are halved where a distribution rises.
   */
  private static final class StieltjesIntegrals {
    final DoubleUnaryOperator a;
    final DoubleUnaryOperator b;
    double at;
    double atA;
    double atB;
    double first;
    double second;
    double time;

    StieltjesIntegrals(DoubleUnaryOperator a, DoubleUnaryOperator b) {
      this.a = a;
      this.b = b;
    }

    void reach(double end) {
      double endA = a.applyAsDouble(end);
      double endB = b.applyAsDouble(end);
      double rise = endA - atA + endB - atB;
      double width = end - at;
      double fall = (1 - atA) * (1 - atB) - (1 - endA) * (1 - endB);
      if (width > 1e-14 * end
          && at > 0
          && (rise > STEP
              || (fall > 1e-15 && fall * width * width > 1e-11 * time * end)
              || (rise > 1e-13 && width > STEP * end * Math.max(1, 1e-3 / Math.sqrt(rise))))) {
        reach(at + width / 2);
        reach(end);
        return;
      }
      first += (endA - atA) * (1 - (atB + endB) / 2);
      second += (endB - atB) * (1 - (atA + endA) / 2);
      time += width * ((1 - atA) * (1 - atB) + (1 - endA) * (1 - endB)) / 2;
      at = end;
      atA = endA;
      atB = endB;
    }
  }
}
