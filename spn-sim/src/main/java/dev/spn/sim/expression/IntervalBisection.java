package dev.spn.sim.expression;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;

/**
 * Finds when a nonlinear condition on the time next changes, by bisection with interval arithmetic.
 * It skips an interval only once the condition is proved constant there, so it misses no crossing,
 * however brief. For that it uses {@link Expression#estimate}, which rounds outward.
 */
final class IntervalBisection {
  /** After so many intervals it returns the time that it has reached, and resumes from there. */
  private static final int MAX_INTERVALS = 2000;

  private final Expression test;
  private final double[] registers;

  IntervalBisection(Expression test, double[] registers) {
    this.test = test;
    this.registers = registers;
  }

  double valueAt(double time) {
    return rangeOver(time, time).value();
  }

  /** A later time before which the condition keeps its value; infinite if it always does. */
  double nextChange(double now, double value) {
    double from = now;
    double width = Double.POSITIVE_INFINITY;
    for (int i = 0; i < MAX_INTERVALS && from < Double.MAX_VALUE; i++) {
      double to = Math.min(Double.MAX_VALUE, Math.max(Math.nextUp(from), from + width));
      Estimate range = rangeOver(from, to);
      boolean adjacent = to == Math.nextUp(from);
      if (adjacent && Double.compare(valueAt(to) + 0.0, value + 0.0) != 0) {
        return to;
      }
      if (adjacent || range.lower() == range.upper()) {
        width = 2 * (to - from);
        from = to;
      } else {
        width = Math.min((to - from) / 2, Math.max(1, from));
      }
    }
    return from < Double.MAX_VALUE ? Math.max(from, Math.nextUp(now)) : Double.POSITIVE_INFINITY;
  }

  private Estimate rangeOver(double from, double to) {
    return test.estimate(
        leaf ->
            leaf instanceof Expression.Tokens register
                ? Estimate.exact(registers[register.place()])
                : new Estimate(from, from, to, Accuracy.BOUNDED));
  }
}
