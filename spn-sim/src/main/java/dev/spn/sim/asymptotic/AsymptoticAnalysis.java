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
 * Finds a formula's {@link Asymptote} in one marking, by abstract interpretation. Sums, multiples,
 * roundings and remainders of the growing quantity x are followed exactly, so that {@code time -
 * 24*floor(time/24)} has the period of {@code time % 24}. All else is a curve, whose limit is found
 * numerically. Each test is replaced by its final value, and its last change is noted.
 */
public final class AsymptoticAnalysis {
  private static final Term ZERO = Term.constant(0);

  /** Slopes that cancel to this share do so but for rounding. */
  private static final double ROUNDING = 1e-13;

  private final Net net;
  private final int[] marking;
  private final Predicate<Expression> grows;
  private final double tolerance;
  private final IdentityHashMap<Expression, Term> terms = new IdentityHashMap<>();
  private double lastChange;
  private boolean endless;

  private AsymptoticAnalysis(
      Net net, int[] marking, Predicate<Expression> grows, double tolerance) {
    this.net = net;
    this.marking = marking;
    this.grows = grows;
    this.tolerance = tolerance;
  }

  /** As the time grows. A formula has converged once it stays within this share of its limit. */
  public static Asymptote inTime(Expression formula, Net net, int[] marking, double tolerance) {
    return new AsymptoticAnalysis(net, marking, Expression.Time.class::isInstance, tolerance)
        .asymptote(formula);
  }

  /** Likewise as a place fills. */
  public static Asymptote inTokens(
      Expression formula, Place place, Net net, int[] marking, double tolerance) {
    Predicate<Expression> isPlace =
        leaf -> leaf instanceof Expression.Tokens tokens && tokens.place() == place.index();
    return new AsymptoticAnalysis(net, marking, isPlace, tolerance).asymptote(formula);
  }

  private Asymptote asymptote(Expression formula) {
    Term term = limit(term(formula));
    return new Asymptote(lastChange, term.periods, endless);
  }

  private Term term(Expression expression) {
    Term term = terms.get(expression);
    if (term == null) {
      term = analyse(expression);
      terms.put(expression, term);
    }
    return term;
  }

  private Term analyse(Expression expression) {
    if (grows.test(expression)) {
      return Term.line(1, Estimate.exact(0), Set.of());
    }
    if (expression instanceof Expression.Tokens tokens) {
      return Term.constant(marking[tokens.place()]);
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
    return Term.constant(expression.constantValue().orElse(1));
  }

  /**
   * A variable that is set to the time keeps pace with it, so that {@code time - born} does not
   * grow. Any other stands for some constant; whether it drifts is seen in the runs.
   */
  private Term variable(Variable variable) {
    double initial = variable.initial().constantValue().orElseThrow();
    Term constant = Term.constant(initial == 0 ? 1 : initial);
    terms.put(variable, constant);
    List<Term> values =
        net.transitions().stream()
            .flatMap(transition -> transition.assignments().stream())
            .filter(assignment -> assignment.variable().equals(variable))
            .map(assignment -> term(assignment.value()))
            .toList();
    return values.stream()
        .filter(value -> !value.isPeriodic())
        .findFirst()
        .orElse(constant)
        .withPeriods(Term.periodsOf(values.toArray(new Term[0])));
  }

  private Term operate(Operator operator, List<Term> operands) {
    Term result = operands.get(0);
    if (operator == Operator.CHOOSE) {
      // The other branch may be taken in another marking, so its periods count too.
      Term condition = truth(result);
      return choose(condition, operands.get(1), operands.get(2))
          .withPeriods(Term.periodsOf(condition, operands.get(1), operands.get(2)));
    }
    if (operator.arity() == 1) {
      return apply(operator, result, result);
    }
    for (Term operand : operands.subList(1, operands.size())) {
      result = apply(operator, result, operand);
    }
    return result;
  }

  private Term apply(Operator operator, Term a, Term b) {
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
              : Term.curve(operator, a, b);
      case REMAINDER -> b.isPeriodic() ? remainder(a, b) : Term.curve(operator, a, b);
      default -> a.isLine() && b.isLine() ? ofLines(operator, a, b) : curve(operator, a, b);
    };
  }

  private Term ofLines(Operator operator, Term a, Term b) {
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
      case FLOOR -> repeating(a, 1, a.slope, Term.between(a.offset.lower() - 1, a.offset.upper()));
      case CEIL -> repeating(a, 1, a.slope, Term.between(a.offset.lower(), a.offset.upper() + 1));
      case POWER ->
          a.isConstant() && a.offset.value() == -1
              ? repeating(b, 2, 0, Term.between(-1, 1))
              : curve(operator, a, b);
      default -> curve(operator, a, b);
    };
  }

  private Term compare(Operator operator, Term a, Term b) {
    Term gap = apply(Operator.SUBTRACT, a, b);
    if (gap.isPeriodic()) {
      return line(0, operator, gap, ZERO);
    }
    if (gap.isLine()) {
      noteLastZero(gap);
      return Term.constant(operator.apply(gap.slope, 0, 0));
    }
    Term test = limit(Term.curve(operator, a, b));
    if (test.isConstant()) {
      return Term.constant(test.offset.value());
    }
    // It goes on switching, at phases that move until both sides have settled.
    return line(0, operator, limit(a), limit(b));
  }

  private Term truth(Term term) {
    return term.isPeriodic() ? term : compare(Operator.NOT_EQUAL, term, ZERO);
  }

  private static Term choose(Term condition, Term a, Term b) {
    if (condition.isConstant()) {
      return condition.offset.value() != 0 ? a : b;
    }
    return a.isLine() && b.isLine() && sum(a.slope, -b.slope) == 0
        ? Term.line(
            a.slope,
            Term.apply(Operator.CHOOSE, condition.offset, a.offset, b.offset),
            Term.periodsOf(condition, a, b))
        : Term.curve(Operator.CHOOSE, condition, a, b);
  }

  private Term remainder(Term dividend, Term divisor) {
    double modulus = Math.abs(divisor.offset.value());
    if (!dividend.isLine() || !divisor.isConstant() || !(modulus > 0)) {
      return line(0, Operator.REMAINDER, limit(dividend), divisor);
    }
    // The remainder takes the dividend's sign, which changes if that starts on the other side of 0.
    if ((dividend.slope > 0 ? dividend.offset.upper() : -dividend.offset.lower()) < 0) {
      noteLastZero(dividend);
    }
    return repeating(dividend, modulus, 0, Term.between(0, Math.copySign(modulus, dividend.slope)));
  }

  /** A term in its limit. One that has none makes the formula endless. */
  private Term limit(Term term) {
    if (term.isPeriodic()) {
      return term;
    }
    Optional<Limit> limit = term.isLine() ? Optional.empty() : Limit.of(term, tolerance);
    endless |= limit.isEmpty();
    lastChange = Math.max(lastChange, limit.map(Limit::from).orElse(0.0));
    return Term.line(0, limit.map(Limit::bounds).orElse(Term.between(0, 1)), term.periods);
  }

  private void noteLastZero(Term line) {
    double zero = -(line.slope > 0 ? line.offset.lower() : line.offset.upper()) / line.slope;
    if (Double.isFinite(zero)) {
      lastChange = Math.max(lastChange, zero);
    }
  }

  /** A line whose offset repeats each time that its argument has moved by a step. */
  private static Term repeating(Term argument, double step, double slope, Estimate offset) {
    Set<Double> periods = Term.periodsOf(argument);
    periods.add(step / Math.abs(argument.slope));
    return Term.line(slope, offset, periods);
  }

  private static Term line(double slope, Operator operator, Term a, Term b) {
    // A formula that is no number in this marking is an error of the path that comes there.
    return Term.line(
        Double.isFinite(slope) ? slope : 0,
        Term.apply(operator, a.offset, b.offset),
        Term.periodsOf(a, b));
  }

  private static Term curve(Operator operator, Term a, Term b) {
    return operator.arity() == 1 ? Term.curve(operator, a) : Term.curve(operator, a, b);
  }

  private static double sum(double a, double b) {
    return Math.abs(a + b) <= ROUNDING * Math.abs(a) ? 0 : a + b;
  }
}
