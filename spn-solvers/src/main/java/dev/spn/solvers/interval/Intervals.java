package dev.spn.solvers.interval;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Arithmetic on estimates, with the outward rounding that measures have. */
public final class Intervals {
  private static final Expression LEFT = new Expression.Tokens(0, "left");
  private static final Expression RIGHT = new Expression.Tokens(1, "right");

  private Intervals() {}

  /** a + b. */
  public static Estimate sum(Estimate a, Estimate b) {
    return apply(Operator.ADD, a, b);
  }

  /** a - b. */
  public static Estimate difference(Estimate a, Estimate b) {
    return apply(Operator.SUBTRACT, a, b);
  }

  /** a times b. */
  public static Estimate product(Estimate a, Estimate b) {
    return apply(Operator.MULTIPLY, a, b);
  }

  /** a over b. */
  public static Estimate ratio(Estimate a, Estimate b) {
    return apply(Operator.DIVIDE, a, b);
  }

  /** An estimate of something that is known to lie between these limits. */
  public static Estimate clamp(Estimate a, double least, double most) {
    DoubleUnaryOperator inside = value -> Math.max(least, Math.min(most, value));
    return new Estimate(
        inside.applyAsDouble(a.value()),
        inside.applyAsDouble(a.lower()),
        inside.applyAsDouble(a.upper()),
        a.accuracy());
  }

  private static Estimate apply(Operator operator, Estimate a, Estimate b) {
    return new Expression.Operation(operator, List.of(LEFT, RIGHT))
        .estimate(leaf -> leaf.equals(LEFT) ? a : b);
  }
}
