package dev.spn.sim.asymptotic;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Variable;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds a formula's {@link Asymptote} in one marking, by abstract interpretation over {@link
 * AsymptoticTerm}s. Sums, multiples, roundings and remainders of the growing quantity x are
 * followed exactly, so that {@code time - 24*floor(time/24)} has the period of {@code time % 24}.
 * Anything else is a curve, whose limit is found numerically. Each comparison is replaced by its
 * final value, and the x of its last change is noted.
 */
public final class AsymptoticAnalysis {
  private static final AsymptoticTerm ZERO = AsymptoticTerm.constant(0);

  /** A sum of slopes that is this small, relative to its terms, is 0 but for rounding. */
  private static final double ROUNDING = 1e-13;

  private final Net net;
  private final int[] marking;
  private final Predicate<Expression> isGrowingQuantity;
  private final double tolerance;
  private final IdentityHashMap<Expression, AsymptoticTerm> terms = new IdentityHashMap<>();
  private double lastChange;
  private boolean neverSettles;

  private AsymptoticAnalysis(
      Net net, int[] marking, Predicate<Expression> isGrowingQuantity, double tolerance) {
    this.net = net;
    this.marking = marking;
    this.isGrowingQuantity = isGrowingQuantity;
    this.tolerance = tolerance;
  }

  /**
   * The asymptote as the time grows. A formula counts as converged once it stays within the
   * relative tolerance of its limit.
   */
  public static Asymptote inTime(Expression formula, Net net, int[] marking, double tolerance) {
    return new AsymptoticAnalysis(net, marking, Expression.Time.class::isInstance, tolerance)
        .asymptote(formula);
  }

  /** The asymptote as the tokens of a place grow, with the other places as in the marking. */
  public static Asymptote inTokens(
      Expression formula, Place place, Net net, int[] marking, double tolerance) {
    Predicate<Expression> isPlace =
        leaf -> leaf instanceof Expression.Tokens tokens && tokens.place() == place.index();
    return new AsymptoticAnalysis(net, marking, isPlace, tolerance).asymptote(formula);
  }

  private Asymptote asymptote(Expression formula) {
    AsymptoticTerm term = limit(term(formula));
    return new Asymptote(lastChange, term.periods, neverSettles);
  }

  private AsymptoticTerm term(Expression expression) {
    AsymptoticTerm term = terms.get(expression);
    if (term == null) {
      term = analyse(expression);
      terms.put(expression, term);
    }
    return term;
  }

  private AsymptoticTerm analyse(Expression expression) {
    if (isGrowingQuantity.test(expression)) {
      return AsymptoticTerm.line(1, Estimate.exact(0), Set.of());
    }
    if (expression instanceof Expression.Tokens tokens) {
      return AsymptoticTerm.constant(marking[tokens.place()]);
    }
    if (expression instanceof Let let) {
      return term(let.definition());
    }
    if (expression instanceof Variable variable) {
      return variable(variable);
    }
    if (expression instanceof Expression.Operation operation) {
      return operate(operation.operator(), operation.operands().stream().map(this::term).toList());
    }
    return AsymptoticTerm.constant(expression.constantValue().orElse(1));
  }

  /**
   * A variable that is assigned the time grows with it, so that {@code time - born} does not grow.
   * Any other is taken as a constant; the runs themselves show whether it drifts.
   */
  private AsymptoticTerm variable(Variable variable) {
    double initial = variable.initial().constantValue().orElseThrow();
    AsymptoticTerm constant = AsymptoticTerm.constant(initial == 0 ? 1 : initial);
    terms.put(variable, constant);
    List<AsymptoticTerm> values =
        net.transitions().stream()
            .flatMap(transition -> transition.assignments().stream())
            .filter(assignment -> assignment.variable().equals(variable))
            .map(assignment -> term(assignment.value()))
            .toList();
    return values.stream()
        .filter(value -> !value.isPeriodic())
        .findFirst()
        .orElse(constant)
        .withPeriods(AsymptoticTerm.periodsOf(values.toArray(new AsymptoticTerm[0])));
  }

  private AsymptoticTerm operate(Operator operator, List<AsymptoticTerm> operands) {
    AsymptoticTerm result = operands.get(0);
    if (operator == Operator.CHOOSE) {
      // The other branch may be taken in another marking, so its periods count too.
      AsymptoticTerm condition = truth(result);
      return choose(condition, operands.get(1), operands.get(2))
          .withPeriods(AsymptoticTerm.periodsOf(condition, operands.get(1), operands.get(2)));
    }
    if (operator.arity() == 1) {
      return apply(operator, result, result);
    }
    for (AsymptoticTerm operand : operands.subList(1, operands.size())) {
      result = apply(operator, result, operand);
    }
    return result;
  }

  private AsymptoticTerm apply(Operator operator, AsymptoticTerm a, AsymptoticTerm b) {
    if (a.isPeriodic() && b.isPeriodic()) {
      return line(0, operator, a, b);
    }
    if (operator.isComparison()) {
      return compare(operator, a, b);
    }
    return switch (operator) {
      case AND, OR, NOT -> apply(operator, truth(a), truth(b));
      case ABS -> apply(Operator.MAX, a, apply(Operator.NEGATE, a, a));
      case MIN, MAX ->
          a.isLine() && b.isLine()
              ? choose(
                  compare(operator == Operator.MIN ? Operator.LESS : Operator.GREATER, a, b), a, b)
              : AsymptoticTerm.curve(operator, a, b);
      case REMAINDER -> b.isPeriodic() ? remainder(a, b) : AsymptoticTerm.curve(operator, a, b);
      default -> a.isLine() && b.isLine() ? ofLines(operator, a, b) : curve(operator, a, b);
    };
  }

  private AsymptoticTerm ofLines(Operator operator, AsymptoticTerm a, AsymptoticTerm b) {
    return switch (operator) {
      case ADD -> line(sum(a.slope, b.slope), operator, a, b);
      case SUBTRACT -> line(sum(a.slope, -b.slope), operator, a, b);
      case NEGATE -> line(-a.slope, operator, a, b);
      case MULTIPLY ->
          a.isConstant() || b.isConstant()
              ? line(a.slope * b.offset.value() + b.slope * a.offset.value(), operator, a, b)
              : curve(operator, a, b);
      case DIVIDE ->
          b.isConstant() && b.offset.value() != 0
              ? line(a.slope / b.offset.value(), operator, a, b)
              : curve(operator, a, b);
      case FLOOR ->
          repeating(a, 1, a.slope, AsymptoticTerm.between(a.offset.lower() - 1, a.offset.upper()));
      case CEIL ->
          repeating(a, 1, a.slope, AsymptoticTerm.between(a.offset.lower(), a.offset.upper() + 1));
      case POWER ->
          a.isConstant() && a.offset.value() == -1
              ? repeating(b, 2, 0, AsymptoticTerm.between(-1, 1))
              : curve(operator, a, b);
      default -> curve(operator, a, b);
    };
  }

  private AsymptoticTerm compare(Operator operator, AsymptoticTerm a, AsymptoticTerm b) {
    AsymptoticTerm gap = apply(Operator.SUBTRACT, a, b);
    if (gap.isPeriodic()) {
      return line(0, operator, gap, ZERO);
    }
    if (gap.isLine()) {
      noteLastZero(gap);
      return AsymptoticTerm.constant(operator.apply(gap.slope, 0, 0));
    }
    AsymptoticTerm test = limit(AsymptoticTerm.curve(operator, a, b));
    if (test.isConstant()) {
      return AsymptoticTerm.constant(test.offset.value());
    }
    // The comparison switches for ever, at phases that shift until both sides have converged.
    return line(0, operator, limit(a), limit(b));
  }

  /** The term as a condition: whether it is not 0. */
  private AsymptoticTerm truth(AsymptoticTerm term) {
    return term.isPeriodic() ? term : compare(Operator.NOT_EQUAL, term, ZERO);
  }

  private static AsymptoticTerm choose(
      AsymptoticTerm condition, AsymptoticTerm a, AsymptoticTerm b) {
    if (condition.isConstant()) {
      return condition.offset.value() != 0 ? a : b;
    }
    return a.isLine() && b.isLine() && sum(a.slope, -b.slope) == 0
        ? AsymptoticTerm.line(
            a.slope,
            AsymptoticTerm.apply(Operator.CHOOSE, condition.offset, a.offset, b.offset),
            AsymptoticTerm.periodsOf(condition, a, b))
        : AsymptoticTerm.curve(Operator.CHOOSE, condition, a, b);
  }

  private AsymptoticTerm remainder(AsymptoticTerm dividend, AsymptoticTerm divisor) {
    double modulus = Math.abs(divisor.offset.value());
    if (!dividend.isLine() || !divisor.isConstant() || !(modulus > 0)) {
      return line(0, Operator.REMAINDER, limit(dividend), divisor);
    }
    // The remainder takes the dividend's sign, which changes if that starts on the other side of 0.
    if ((dividend.slope > 0 ? dividend.offset.upper() : -dividend.offset.lower()) < 0) {
      noteLastZero(dividend);
    }
    return repeating(
        dividend, modulus, 0, AsymptoticTerm.between(0, Math.copySign(modulus, dividend.slope)));
  }

  /** Replaces a term by its limit. If it has none, the formula never settles. */
  private AsymptoticTerm limit(AsymptoticTerm term) {
    if (term.isPeriodic()) {
      return term;
    }
    Optional<NumericalLimit> limit =
        term.isLine() ? Optional.empty() : NumericalLimit.of(term, tolerance);
    neverSettles |= limit.isEmpty();
    lastChange = Math.max(lastChange, limit.map(NumericalLimit::from).orElse(0.0));
    return AsymptoticTerm.line(
        0, limit.map(NumericalLimit::bounds).orElse(AsymptoticTerm.between(0, 1)), term.periods);
  }

  /** Notes the last x at which a line can be 0, since a comparison may change until then. */
  private void noteLastZero(AsymptoticTerm line) {
    double zero = -(line.slope > 0 ? line.offset.lower() : line.offset.upper()) / line.slope;
    if (Double.isFinite(zero)) {
      lastChange = Math.max(lastChange, zero);
    }
  }

  /** A line whose offset repeats whenever the argument has grown by one step. */
  private static AsymptoticTerm repeating(
      AsymptoticTerm argument, double step, double slope, Estimate offset) {
    Set<Double> periods = AsymptoticTerm.periodsOf(argument);
    periods.add(step / Math.abs(argument.slope));
    return AsymptoticTerm.line(slope, offset, periods);
  }

  private static AsymptoticTerm line(
      double slope, Operator operator, AsymptoticTerm a, AsymptoticTerm b) {
    // If the formula is not a number in this marking, a path that gets there reports it.
    return AsymptoticTerm.line(
        Double.isFinite(slope) ? slope : 0,
        AsymptoticTerm.apply(operator, a.offset, b.offset),
        AsymptoticTerm.periodsOf(a, b));
  }

  private static AsymptoticTerm curve(Operator operator, AsymptoticTerm a, AsymptoticTerm b) {
    return operator.arity() == 1
        ? AsymptoticTerm.curve(operator, a)
        : AsymptoticTerm.curve(operator, a, b);
  }

  /** The sum of two slopes, which is exactly 0 where they cancel but for rounding. */
  private static double sum(double a, double b) {
    return Math.abs(a + b) <= ROUNDING * Math.abs(a) ? 0 : a + b;
  }
}
