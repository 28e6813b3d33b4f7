package dev.spn.api.net;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Operator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;

/**
 * Carries bounds through an expression (Moore, Interval Analysis, 1966). It rounds outward, so that
 * a cancellation such as 1 - (1 - x) shows in them.
 */
final class IntervalArithmetic {
  private record Range(double lower, double upper) {
    static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    static final Range EITHER_TRUTH = new Range(0, 1);

    static Range of(double value) {
      return new Range(value, value);
    }

    Range with(double value) {
      return new Range(Math.min(lower, value), Math.max(upper, value));
    }

    boolean holdsZero() {
      return lower <= 0 && upper >= 0;
    }
  }

  private static final Set<Operator> ROUNDED =
      Set.of(
          Operator.ADD,
          Operator.SUBTRACT,
          Operator.MULTIPLY,
          Operator.DIVIDE,
          Operator.POWER,
          Operator.EXP,
          Operator.LOG,
          Operator.SQRT);

  private final Function<Expression, Estimate> leaves;
  private final IdentityHashMap<Let, Estimate> shared = new IdentityHashMap<>();

  IntervalArithmetic(Function<Expression, Estimate> leaves) {
    this.leaves = leaves;
  }

  Estimate evaluate(Expression expression) {
    if (expression instanceof Let let) {
      Estimate known = shared.get(let);
      if (known == null) {
        known = evaluate(let.definition());
        shared.put(let, known);
      }
      return known;
    }
    if (expression instanceof Expression.Operation operation) {
      return operate(operation.operator(), operation.operands());
    }
    OptionalDouble constant = expression.constantValue();
    return constant.isPresent() ? Estimate.exact(constant.getAsDouble()) : leaves.apply(expression);
  }

  private Estimate operate(Operator operator, List<Expression> operands) {
    Estimate result = evaluate(operands.get(0));
    if (operator == Operator.CHOOSE) {
      return choose(result, evaluate(operands.get(1)), evaluate(operands.get(2)));
    }
    if (operator.arity() == 1) {
      return apply(operator, result, result);
    }
    for (Expression operand : operands.subList(1, operands.size())) {
      result = apply(operator, result, evaluate(operand));
    }
    return result;
  }

  private static Estimate choose(Estimate condition, Estimate a, Estimate b) {
    double value = Operator.CHOOSE.apply(condition.value(), a.value(), b.value());
    Range truth = truth(condition);
    Range range =
        truth.lower == 1
            ? range(a)
            : truth.upper == 0 ? range(b) : range(a).with(b.lower()).with(b.upper());
    return estimate(value, range, condition.accuracy().weaker(a.accuracy()).weaker(b.accuracy()));
  }

  private static Estimate apply(Operator operator, Estimate a, Estimate b) {
    double value = operator.apply(a.value(), b.value(), 0);
    boolean exact = a.lower() == a.upper() && b.lower() == b.upper();
    Range range = exact ? Range.of(value) : bounds(operator, a, b);
    if (ROUNDED.contains(operator) && !(exact && isExact(operator, a.value(), b.value(), value))) {
      // A bound of zero or infinity comes from the same bound of an operand, not from rounding, so
      // it is not widened.
      range =
          exact
              ? new Range(Math.nextDown(value), Math.nextUp(value))
              : new Range(outward(range.lower, -1), outward(range.upper, 1));
    }
    return estimate(value, range, a.accuracy().weaker(b.accuracy()));
  }

  private static double outward(double bound, int direction) {
    return bound == 0 || Double.isInfinite(bound) ? bound : bound + direction * Math.ulp(bound);
  }

  private static boolean isExact(Operator operator, double a, double b, double result) {
    if (a == 0 || b == 0 || Double.isInfinite(a) || Double.isInfinite(b)) {
      return true;
    }
    return switch (operator) {
      case ADD -> result - a == b && result - b == a;
      case SUBTRACT -> a - result == b && result + b == a;
      case MULTIPLY -> result != 0 && Math.fma(a, b, -result) == 0;
      case DIVIDE -> Math.fma(result, b, -a) == 0;
      default ->
          isSmallWhole(a)
              && isSmallWhole(b)
              && isSmallWhole(result)
              && (result != 0 || operator == Operator.LOG);
    };
  }

  private static boolean isSmallWhole(double value) {
    return value == (int) value;
  }

  private static Estimate estimate(double value, Range range, Accuracy accuracy) {
    Range whole = range.with(value);
    Range known = Double.isNaN(whole.lower) || Double.isNaN(whole.upper) ? Range.ANY : whole;
    return new Estimate(value, known.lower, known.upper, accuracy);
  }

  private static Range bounds(Operator operator, Estimate a, Estimate b) {
    Range x = range(a);
    Range y = range(b);
    return switch (operator) {
      case AND, OR, NOT -> corners(operator, truth(a), truth(b));
      case EQUAL, NOT_EQUAL ->
          x.upper < y.lower || y.upper < x.lower ? corners(operator, x, y) : Range.EITHER_TRUTH;
      case DIVIDE ->
          y.holdsZero() && (y.lower != y.upper || x.holdsZero())
              ? Range.ANY
              : corners(operator, x, y);
      case REMAINDER -> remainder(x, y);
      case POWER -> power(x, y);
      case ABS -> x.holdsZero() ? corners(operator, x, x).with(0) : corners(operator, x, x);
      case LOG, SQRT -> corners(operator, new Range(Math.max(0, x.lower), x.upper), y);
      default -> corners(operator, x, y);
    };
  }

  /** The range of an operator that is monotone in each operand. */
  private static Range corners(Operator operator, Range x, Range y) {
    return Range.of(operator.apply(x.lower, y.lower, 0))
        .with(operator.apply(x.lower, y.upper, 0))
        .with(operator.apply(x.upper, y.lower, 0))
        .with(operator.apply(x.upper, y.upper, 0));
  }

  private static Range remainder(Range x, Range y) {
    if (y.holdsZero()) {
      return Range.ANY;
    }
    Range quotient = corners(Operator.DIVIDE, x, y);
    double most = Math.max(Math.abs(y.lower), Math.abs(y.upper));
    return Double.isFinite(quotient.upper) && Math.ceil(quotient.lower) > quotient.upper
        ? corners(Operator.REMAINDER, x, y)
        : new Range(x.lower < 0 ? -most : 0, x.upper > 0 ? most : 0);
  }

  private static Range power(Range x, Range y) {
    Range corners = corners(Operator.POWER, x, y);
    if (x.lower >= 0) {
      return corners;
    }
    if (y.lower != y.upper) {
      return Range.ANY;
    }
    return !x.holdsZero() ? corners : y.lower < 0 ? Range.ANY : corners.with(Math.pow(0, y.lower));
  }

  private static Range truth(Estimate a) {
    if (!range(a).holdsZero()) {
      return Range.of(1);
    }
    return a.lower() == a.upper() ? Range.of(0) : Range.EITHER_TRUTH;
  }

  private static Range range(Estimate a) {
    return new Range(a.lower(), a.upper());
  }
}
