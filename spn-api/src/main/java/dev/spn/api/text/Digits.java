package dev.spn.api.text;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.source.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * An estimate as a table shows it. The last digit of the value is within one unit of the truth, and
 * the error covers the rounding too.
 */
public record Digits(String value, String error) {
  private static final int MAX_DIGITS = 15;

  /**
   * Rounds an estimate to the digits that its error supports, and at most one more than the
   * tolerance asks for.
   */
  public static Digits of(Estimate estimate, double tolerance) {
    if (estimate.accuracy() == Accuracy.CONFIDENCE && estimate.error() > 0) {
      return Double.isFinite(estimate.error())
          ? ofInterval(estimate)
          : new Digits(Names.brief(estimate.value()), "unbounded");
    }
    if (Double.isInfinite(estimate.error())) {
      return new Digits("?", "unbounded");
    }
    if (Double.isInfinite(estimate.value())) {
      return new Digits(Double.toString(estimate.value()), "0");
    }
    int digits = Math.min(MAX_DIGITS, 1 + (int) Math.ceil(-Math.log10(tolerance) - 1e-9));
    BigDecimal exact = BigDecimal.valueOf(estimate.value());
    BigDecimal shown = exact.round(new MathContext(digits));
    if (estimate.accuracy() == Accuracy.APPROXIMATION) {
      return new Digits(text(shown.stripTrailingZeros()), "unknown");
    }
    if (estimate.error() > 0) {
      int decimals = (int) Math.floor(-Math.log10(2 * estimate.error()));
      int capped = exact.signum() == 0 ? decimals : digits - (exact.precision() - exact.scale());
      shown = exact.setScale(Math.min(decimals, capped), RoundingMode.HALF_EVEN);
    }
    BigDecimal error = BigDecimal.valueOf(estimate.error()).add(shown.subtract(exact).abs());
    // Trailing zeros are dropped, since the error beside the value shows its accuracy.
    String value =
        shown.signum() == 0 && estimate.error() >= 1
            ? "?"
            : text(shown.scale() < 0 ? shown : plain(shown.stripTrailingZeros()));
    return new Digits(
        value,
        error.signum() == 0
            ? "0"
            : "\u00b1" + scientific(error.round(new MathContext(1, RoundingMode.UP))));
  }

  /**
   * A confidence interval, as is usual for one: two digits of the error, and the value to match.
   */
  private static Digits ofInterval(Estimate estimate) {
    BigDecimal exact = BigDecimal.valueOf(estimate.value());
    BigDecimal error = BigDecimal.valueOf(estimate.error());
    int decimals = 1 - exponent(error);
    BigDecimal shown = exact.setScale(decimals, RoundingMode.HALF_EVEN);
    BigDecimal covering =
        error.add(shown.subtract(exact).abs()).setScale(decimals, RoundingMode.UP);
    String value = text(plain(shown));
    return new Digits(value, "\u00b1" + text(value.contains("e") ? covering : plain(covering)));
  }

  /** A text that reads back as exactly this number. */
  public static String exact(Number number) {
    return number instanceof Double value ? Names.number(value) : number.toString();
  }

  /** A parameter's value, for a title. */
  public static String brief(double value) {
    return Double.isFinite(value)
        ? text(plain(BigDecimal.valueOf(value).round(new MathContext(10)).stripTrailingZeros()))
        : Double.toString(value);
  }

  private static BigDecimal plain(BigDecimal number) {
    return number.scale() < 0 && exponent(number) < 10
        ? number.setScale(0, RoundingMode.UNNECESSARY)
        : number;
  }

  private static String text(BigDecimal number) {
    if (number.signum() == 0) {
      return "0";
    }
    return number.scale() < 0 || exponent(number) < -5
        ? scientific(number)
        : number.toPlainString();
  }

  private static String scientific(BigDecimal number) {
    int exponent = exponent(number);
    return number.scaleByPowerOfTen(-exponent).toPlainString()
        + (exponent == 0 ? "" : "e" + exponent);
  }

  private static int exponent(BigDecimal number) {
    return number.precision() - number.scale() - 1;
  }
}
