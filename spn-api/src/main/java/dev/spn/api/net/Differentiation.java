package dev.spn.api.net;

import dev.spn.api.formula.Operator;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Symbolic differentiation by one variable. Where the variable moves a function across a jump or a
 * corner, the derivative evaluates to NaN.
 */
final class Differentiation {
  private static final Expression ZERO = new Expression.Constant(0);
  private static final Expression ONE = new Expression.Constant(1);
  private static final Expression UNDEFINED = new Expression.Constant(Double.NaN);

  private final Expression variable;
  private final DifferentiationCache cache;

  /** The derivative of each parameter and let that was met, so that its uses stay one node. */
  private final IdentityHashMap<Expression, Expression> named = new IdentityHashMap<>();

  /**
   * Carries work from one call of {@link Expression#derivative} to the next, for the parameters of
   * one net. It holds that work softly, since callers may differentiate any number of expressions
   * of their own.
   */
  static final class Shared {
    private @Nullable SoftReference<Differentiation> last;

    synchronized Expression of(Expression expression, Parameter parameter) {
      Differentiation current = last == null ? null : last.get();
      if (current == null || !current.variable.equals(parameter)) {
        current =
            current == null
                ? new Differentiation(parameter)
                : new Differentiation(parameter, current.cache);
        last = new SoftReference<>(current);
      }
      return current.of(expression);
    }
  }

  Differentiation(Expression variable) {
    this(variable, new DifferentiationCache());
  }

  private Differentiation(Expression variable, DifferentiationCache cache) {
    this.variable = variable;
    this.cache = cache;
  }

  Expression of(Expression expression) {
    if (expression.equals(variable)) {
      return ONE;
    }
    if (expression instanceof Parameter parameter) {
      return ofNamed(parameter, parameter.name(), parameter.definition());
    }
    if (expression instanceof Let let) {
      return ofNamed(let, let.name(), let.definition());
    }
    return expression instanceof Expression.Operation operation ? ofOperation(operation) : ZERO;
  }

  private Expression ofNamed(Expression node, String name, Expression definition) {
    Expression known = named.get(node);
    if (known == null) {
      known = shared(name + "'", of(definition));
      named.put(node, known);
    }
    return known;
  }

  private Expression ofOperation(Expression.Operation operation) {
    Operator operator = operation.operator();
    if (operator == Operator.ADD || operator == Operator.SUBTRACT) {
      return ofSum(operation);
    }
    List<Expression> slopes = operation.operands().stream().map(this::of).toList();
    if (slopes.stream().allMatch(ZERO::equals)) {
      return ZERO;
    }
    List<Expression> operands = operation.operands().stream().map(cache::value).toList();
    if (operator == Operator.CHOOSE) {
      return choose(
          jump(isZero(operands.get(0)), slopes.get(0)),
          UNDEFINED,
          choose(operands.get(0), slopes.get(1), slopes.get(2)));
    }
    if (operator.arity() == 1) {
      return unary(operator, operands.get(0), slopes.get(0));
    }

    Expression value = operands.get(0);
    Expression slope = slopes.get(0);
    for (int i = 1; i < operands.size(); i++) {
      slope = shared("slope", binary(operator, value, slope, operands.get(i), slopes.get(i)));
      value = shared("value", apply(operator, value, operands.get(i)));
    }
    return slope;
  }

  /** A sum or a difference may have thousands of terms, of which few hold the variable. */
  private Expression ofSum(Expression.Operation sum) {
    List<Expression> slopes = new ArrayList<>();
    for (int position : cache.dependentTerms(sum, variable)) {
      Expression slope = of(sum.operands().get(position));
      if (!ZERO.equals(slope)) {
        slopes.add(
            position > 0 && sum.operator() == Operator.SUBTRACT
                ? apply(Operator.NEGATE, slope)
                : slope);
      }
    }
    return slopes.size() > 1
        ? new Expression.Operation(Operator.ADD, slopes)
        : slopes.isEmpty() ? ZERO : slopes.get(0);
  }

  private static Expression unary(Operator operator, Expression a, Expression da) {
    return switch (operator) {
      case NEGATE -> apply(Operator.NEGATE, da);
      case NOT -> jump(isZero(a), da);
      case ABS ->
          binary(Operator.MAX, a, da, apply(Operator.NEGATE, a), apply(Operator.NEGATE, da));
      case EXP -> times(da, apply(Operator.EXP, a));
      case LOG -> over(da, a);
      case SQRT ->
          over(da, apply(Operator.MULTIPLY, new Expression.Constant(2), apply(operator, a)));
      default -> jump(apply(Operator.EQUAL, a, apply(Operator.FLOOR, a)), da);
    };
  }

  private static Expression binary(
      Operator operator, Expression a, Expression da, Expression b, Expression db) {
    Expression apart = apply(Operator.SUBTRACT, da, db);
    Expression tie = jump(apply(Operator.EQUAL, a, b), apart);
    return switch (operator) {
      case MULTIPLY -> apply(Operator.ADD, times(da, b), times(db, a));
      case DIVIDE -> over(apply(Operator.SUBTRACT, da, times(db, apply(operator, a, b))), b);
      case POWER -> {
        Expression lower = apply(operator, a, apply(Operator.SUBTRACT, b, ONE));
        Expression byExponent =
            apply(Operator.MULTIPLY, apply(operator, a, b), apply(Operator.LOG, a));
        yield apply(
            Operator.ADD,
            times(da, choose(b, apply(Operator.MULTIPLY, b, lower), ZERO)),
            times(db, choose(a, byExponent, ZERO)));
      }
      case MIN -> choose(apply(Operator.LESS, a, b), da, apply(Operator.ADD, db, tie));
      case MAX -> choose(apply(Operator.GREATER, a, b), da, apply(Operator.ADD, db, tie));
      case REMAINDER -> {
        Expression rest = apply(operator, a, b);
        Expression whole = apply(Operator.DIVIDE, apply(Operator.SUBTRACT, a, rest), b);
        Expression slope = apply(Operator.SUBTRACT, da, times(db, whole));
        yield apply(Operator.ADD, slope, jump(isZero(rest), slope));
      }
      case AND, OR -> apply(Operator.ADD, jump(isZero(a), da), jump(isZero(b), db));
      default -> tie;
    };
  }

  /**
   * The derivative of a step function: NaN if it is at a step and the argument's slope is not 0, or
   * if that slope is NaN itself; otherwise 0.
   */
  private static Expression jump(Expression atStep, Expression slope) {
    Expression once = shared("slope", slope);
    return slope.equals(ZERO)
        ? ZERO
        : choose(
            apply(Operator.AND, atStep, once), UNDEFINED, apply(Operator.CHOOSE, once, ZERO, ZERO));
  }

  /** A product in which a slope of 0 gives 0, even if the factor is infinite or NaN. */
  private static Expression times(Expression slope, Expression factor) {
    Expression once = shared("slope", slope);
    return choose(once, apply(Operator.MULTIPLY, once, factor), ZERO);
  }

  private static Expression over(Expression slope, Expression divisor) {
    Expression once = shared("slope", slope);
    return choose(once, apply(Operator.DIVIDE, once, divisor), ZERO);
  }

  private static Expression choose(Expression condition, Expression a, Expression b) {
    if (condition.equals(ZERO)) {
      return b;
    }
    return condition.equals(ONE) ? a : apply(Operator.CHOOSE, condition, a, b);
  }

  private static Expression isZero(Expression a) {
    return apply(Operator.EQUAL, a, ZERO);
  }

  /** Names a value, so that using it twice does not double the size of the derivative. */
  private static Expression shared(String name, Expression value) {
    return value instanceof Expression.Operation ? new Let(name, value) : value;
  }

  private static Expression apply(Operator operator, Expression... operands) {
    return new Expression.Operation(operator, List.of(operands));
  }
}
