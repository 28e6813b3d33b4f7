package dev.spn.sim.hybrid;

import dev.spn.api.formula.Operator;

/**
 * Interval arithmetic for the smooth operators, on arrays of bounds. It runs in every step of an
 * integration, so unlike {@link dev.spn.api.net.Expression#estimate} it allocates nothing, and does
 * not round outward.
 */
final class IntervalExtension {
  private IntervalExtension() {}

  /** Writes the bounds at index {@code to}, from those of the operands a, b and c. */
  static void propagate(
      Operator operator, double[] low, double[] high, int a, int b, int c, int to) {
    if (operator == Operator.CHOOSE) {
      int taken = Double.isNaN(low[a]) ? a : low[a] != 0 ? b : c;
      low[to] = low[taken];
      high[to] = high[taken];
      return;
    }
    double p = apply(operator, low[a], low[b], 0);
    double q = apply(operator, high[a], high[b], 0);
    boolean oneOperand = a == b;
    double r = oneOperand ? p : apply(operator, low[a], high[b], 0);
    double s = oneOperand ? q : apply(operator, high[a], low[b], 0);
    low[to] = Math.min(Math.min(p, q), Math.min(r, s));
    high[to] = Math.max(Math.max(p, q), Math.max(r, s));
    boolean spansZero = low[a] < 0 && high[a] > 0;
    if ((operator == Operator.DIVIDE && low[b] < 0 && high[b] > 0)
        || (operator == Operator.POWER && spansZero && low[b] < 0)) {
      low[to] = Double.NEGATIVE_INFINITY;
      high[to] = Double.POSITIVE_INFINITY;
    } else if (spansZero
        && (operator == Operator.ABS
            || operator == Operator.POWER
            || (operator == Operator.MULTIPLY && oneOperand))) {
      low[to] = Math.min(low[to], 0);
    }
  }

  /** {@link Operator#apply}, which is too large to inline, with the commonest cases taken first. */
  static double apply(Operator operator, double a, double b, double c) {
    if (operator == Operator.MULTIPLY) {
      return a * b;
    }
    if (operator == Operator.SUBTRACT) {
      return a - b;
    }
    return operator == Operator.ADD ? a + b : operator.apply(a, b, c);
  }
}
