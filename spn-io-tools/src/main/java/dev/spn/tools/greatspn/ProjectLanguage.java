package dev.spn.tools.greatspn;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes expressions in the subset of GreatSPN's language that its editor passes on in a form that
 * its solver DSPN-Tool reads. That subset has no exponent in a number, only integers in a
 * comparison, and only the functions {@code If}, {@code Min}, {@code Max}, {@code Mod} and {@code
 * Pow}. Its constants are literals, so other definitions are inlined.
 */
class ProjectLanguage extends TypedLanguage {
  static final String RESERVED =
      "True False Infinite clock Act PROB_TA in is CN Card Subclass Min Max Mod Pow Fract Factorial"
          + " Abs Sin Cos Tan Asin Acos Atan Exp Log Sqrt Ceil Floor Round Binomial If when ever"
          + " All ordered unordered circular enum agent Call FBA FromList FromTable FromTimeTable"
          + " and or not AND OR NOT x I R Uniform Triangular Erlang TruncatedExp Pareto Rect"
          + " DiracDelta";

  private final ProjectConstants constants;
  private @Nullable String unsolvable;

  ProjectLanguage(Net net, Identifiers names, ProjectConstants constants) {
    super("GreatSPN", net, names);
    this.constants = constants;
  }

  /**
   * Describes a construct written since the last call that GreatSPN's editor opens but none of its
   * solvers reads, if there was one.
   */
  final Optional<String> takeUnsolvable() {
    Optional<String> taken = Optional.ofNullable(unsolvable);
    unsolvable = null;
    return taken;
  }

  @Override
  protected final boolean wantsInteger(Parameter parameter) {
    return super.wantsInteger(parameter) || constants.shouldBeInteger(parameter);
  }

  @Override
  protected final String digits(double real) {
    String plain = BigDecimal.valueOf(real).stripTrailingZeros().toPlainString();
    return plain.contains(".") ? plain : plain + ".0";
  }

  @Override
  protected final String tokens(String place) {
    return "#" + place;
  }

  @Override
  protected final Text reference(Expression definition) {
    if (definition instanceof Parameter parameter) {
      return constants.contains(parameter)
          ? new Text(names.value(parameter.name()), typeOf(parameter))
          : of(parameter.definition());
    }
    return of(((Let) definition).definition());
  }

  /** A constant count as a number or a constant's name, which is all that every solver takes. */
  final Text plainInteger(Expression count) {
    Expression named = count;
    while (named instanceof Let || (named instanceof Parameter each && !constants.contains(each))) {
      named = named instanceof Let let ? let.definition() : ((Parameter) named).definition();
    }
    return named instanceof Parameter parameter && typeOf(parameter) == Type.INTEGER
        ? of(parameter)
        : constant((double) Math.round(constants.fix(count)));
  }

  @Override
  public final Text integer(Expression expression) {
    if (number(of(expression)).type() == Type.INTEGER) {
      return super.integer(expression);
    }
    return expression.constantValue().isPresent()
        ? plainInteger(expression)
        : wholeQuotient(expression, Operator.FLOOR).orElseGet(() -> super.integer(expression));
  }

  @Override
  protected final Text operation(Expression.Operation operation) {
    Operator operator = operation.operator();
    boolean isConstant = operation.constantValue().isPresent();
    if (isConstant && (operator == Operator.LOG || !constants.areReadBy(operation))) {
      return constant(constants.fix(operation));
    }
    if (operator == Operator.FLOOR || operator == Operator.CEIL) {
      return wholeQuotient(operation.operands().get(0), operator)
          .orElseGet(
              () -> isConstant ? constant(constants.fix(operation)) : super.operation(operation));
    }
    return operator.isComparison() ? comparison(operation) : super.operation(operation);
  }

  /** The floor or the ceiling of a quotient of integers; empty for any other expression. */
  private Optional<Text> wholeQuotient(Expression expression, Operator rounding) {
    if (expression instanceof Let let) {
      return wholeQuotient(let.definition(), rounding);
    }
    if (!(expression instanceof Expression.Operation division)
        || division.operator() != Operator.DIVIDE
        || division.operands().size() != 2) {
      return Optional.empty();
    }
    Text dividend = number(of(division.operands().get(0)));
    Text divisor = number(of(division.operands().get(1)));
    if (widest(List.of(dividend, divisor)) == Type.REAL) {
      return Optional.empty();
    }
    return Optional.of(
        rounding == Operator.FLOOR
            ? quotient(dividend, divisor)
            : negated(quotient(negated(dividend), divisor)));
  }

  /**
   * Subtracts the remainder before dividing, since GreatSPN would keep a remainder in a rate and
   * drop it in a guard.
   */
  @Override
  protected final Text quotient(Text dividend, Text divisor) {
    Text remainder = function(Operator.REMAINDER, List.of(dividend, divisor));
    if (!dividend.text().matches("#\\w+") || !divisor.text().matches("\\d+")) {
      // Mod has the sign of the dividend, and the remainder of a floor has that of the divisor.
      Text raised = operation(Operator.ADD, List.of(remainder, divisor));
      remainder = function(Operator.REMAINDER, List.of(raised, divisor));
    }
    Text multiple = operation(Operator.SUBTRACT, List.of(dividend, remainder));
    return new Text("(" + multiple.text() + " / " + divisor.text() + ")", Type.INTEGER);
  }

  private Text comparison(Expression.Operation comparison) {
    List<Expression> operands = comparison.operands();
    List<Text> sides = operands.stream().map(this::of).map(this::number).toList();
    if (widest(sides) == Type.INTEGER) {
      return operation(comparison.operator(), sides);
    }
    if (comparison.constantValue().isPresent()) {
      return constant(constants.fix(comparison));
    }
    int level = operands.get(0).constantValue().isPresent() ? 0 : 1;
    if (operands.get(level).constantValue().isEmpty() || sides.get(1 - level).type() == Type.REAL) {
      unsolvable = "the comparison of real numbers " + comparison;
      return operation(comparison.operator(), sides);
    }
    // Compare an integer n with a real level x in integers: n compares with x as 2n does with
    // floor(x) + ceil(x).
    double value = constants.fix(operands.get(level));
    Text limit = constant(Math.floor(value) + Math.ceil(value));
    Text doubled = operation(Operator.MULTIPLY, List.of(constant(2), sides.get(1 - level)));
    return operation(
        comparison.operator(), level == 0 ? List.of(limit, doubled) : List.of(doubled, limit));
  }

  @Override
  protected final Text function(Operator operator, List<Text> arguments) {
    Text first = arguments.get(0);
    return switch (operator) {
      case CHOOSE -> call("If", widest(arguments), arguments);
      case MIN -> call("Min", widest(arguments), arguments);
      case MAX -> call("Max", widest(arguments), arguments);
      case REMAINDER -> call("Mod", widest(arguments), arguments);
      case ABS -> call("Max", first.type(), List.of(first, negated(first)));
      case FLOOR, CEIL -> first.type() == Type.INTEGER ? first : rounded(operator, first);
      case POWER -> call("Pow", Type.REAL, List.of(real(first), arguments.get(1)));
      case EXP -> function(Operator.POWER, List.of(constant(Math.E), first));
      case SQRT -> function(Operator.POWER, List.of(first, constant(0.5)));
      default -> throw refusal("the function " + operator.symbol());
    };
  }

  private Text rounded(Operator rounding, Text real) {
    unsolvable = "the rounding of the real number " + withoutParentheses(real);
    return call(rounding == Operator.FLOOR ? "Floor" : "Ceil", Type.INTEGER, List.of(real));
  }

  private Text negated(Text number) {
    return operation(Operator.NEGATE, List.of(number));
  }

  static Text call(String function, Type type, List<Text> arguments) {
    return new Text(
        arguments.stream()
            .map(TypedLanguage::withoutParentheses)
            .collect(Collectors.joining(", ", function + "[", "]")),
        type);
  }
}
