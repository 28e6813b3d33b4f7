package dev.spn.api.net;

/**
 * Tests for whole numbers within rounding, since counts come from floating-point arithmetic, where
 * 0.1 * 30 is slightly above 3.
 */
final class WholeNumbers {
  private WholeNumbers() {}

  static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) <= 1e-14 * Math.max(1, Math.abs(value));
  }

  /** The value of a constant that has been checked. */
  static long of(Expression constant) {
    return Math.round(constant.constantValue().orElseThrow());
  }
}
