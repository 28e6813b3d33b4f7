package dev.spn.sim.bytecode;

import dev.spn.api.formula.Operator;

/**
 * The functions that generated code calls. Those for comparisons and logic must agree with {@link
 * Operator#apply}, which that code cannot call because it is too large for the JIT to inline.
 */
final class KernelIntrinsics {
  private KernelIntrinsics() {}

  /** A transition's total rate; NaN if its guard or rate is invalid while the arcs enable it. */
  static double rate(int degree, double guard, double rate) {
    double total = degree * Math.abs(Math.signum(guard)) * rate;
    if (rate >= 0 && total < Double.POSITIVE_INFINITY) {
      // Adding 0 turns -0 into 0.
      return total + 0.0;
    }
    return degree == 0 || guard == 0 ? 0 : Double.NaN;
  }

  /** -1 if a is less than b, else 0. Neither may be negative, so that their bits are in order. */
  static int maskIfBelow(double a, double b) {
    return (int) ((Double.doubleToRawLongBits(a) - Double.doubleToRawLongBits(b)) >> 63);
  }

  /** 0 if the value is 0 or 1, and otherwise positive or NaN. */
  static double distanceFromTruthValue(double value) {
    return Math.abs(value * (value - 1));
  }

  /** 1 if a truth value has gone from 1 to 0, else 0. */
  static double failure(double before, double after) {
    return before * (1 - after);
  }

  /** An arc's weight as an int; negative unless it is exactly a number of tokens. */
  static int wholeTokens(double weight) {
    int whole = (int) weight;
    return whole == weight ? whole : -1;
  }

  static double choose(double a, double b, double c) {
    return Double.isNaN(a) ? a : a != 0 ? b : c;
  }

  static double or(double a, double b) {
    return Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : truth(false, a, b);
  }

  static double and(double a, double b) {
    return a == 0 || b == 0 ? 0 : truth(true, a, b);
  }

  static double equal(double a, double b) {
    return truth(a == b, a, b);
  }

  static double notEqual(double a, double b) {
    return truth(a != b, a, b);
  }

  static double less(double a, double b) {
    return truth(a < b, a, b);
  }

  static double atMost(double a, double b) {
    return truth(a <= b, a, b);
  }

  static double greater(double a, double b) {
    return truth(a > b, a, b);
  }

  static double atLeast(double a, double b) {
    return truth(a >= b, a, b);
  }

  static double not(double a) {
    return truth(a == 0, a, a);
  }

  static double negate(double a) {
    return 0 - a;
  }

  private static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }
}
