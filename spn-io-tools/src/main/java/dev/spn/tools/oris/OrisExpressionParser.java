package dev.spn.tools.oris;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.tools.reading.ExpolynomialDensity;
import dev.spn.tools.reading.InfixParser;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Parses an expression of ORIS, where a bare name is a place, or a density in x. */
final class OrisExpressionParser extends InfixParser {
  private static final Map<String, Operator> FUNCTIONS =
      Map.of(
          "If",
          Operator.CHOOSE,
          "min",
          Operator.MIN,
          "max",
          Operator.MAX,
          "abs",
          Operator.ABS,
          "floor",
          Operator.FLOOR,
          "ceil",
          Operator.CEIL,
          "exp",
          Operator.EXP,
          "log",
          Operator.LOG,
          "sqrt",
          Operator.SQRT,
          "pow",
          Operator.POWER);

  private final RemainderTranslation remainders;
  private final Set<String> places;
  private final Function<Formula.Name, Formula> meaning;
  private boolean isDensity;

  OrisExpressionParser(
      String text, Location location, Set<String> places, Function<Formula.Name, Formula> meaning) {
    super(text, location);
    this.places = places;
    this.meaning = meaning;
    remainders = new RemainderTranslation(location);
  }

  Formula density() {
    isDensity = true;
    return whole();
  }

  /** Assignments such as {@code p1 = p0; p0 = 0}, by place. */
  Map<String, Formula> updates() {
    Map<String, Formula> updates = new LinkedHashMap<>();
    do {
      String place = name();
      tokens(place, places);
      accept("=");
      updates.put(place, expression());
    } while ((accept(";") || accept(",")) && !atEnd());
    return requireEnd(updates);
  }

  @Override
  protected Formula literal(String digits) {
    Formula number = super.literal(digits);
    return digits.chars().allMatch(Character::isDigit) ? number : remainders.real(number);
  }

  @Override
  protected Formula arithmetic(Operator operator, List<Formula> operands) {
    return operator == Operator.REMAINDER
        ? remainders.of(operands)
        : super.arithmetic(operator, operands);
  }

  /** A density may leave out the sign before x, as in {@code Exp[-4 x]}. */
  @Override
  protected Formula product() {
    Formula product = super.product();
    return isDensity && lookingAtName() ? product.times(nested(this::product)) : product;
  }

  @Override
  protected Formula operand() {
    String name = name();
    if (isDensity) {
      return switch (name) {
        case "x" -> ExpolynomialDensity.X;
        case "Exp" -> apply(Operator.EXP, arguments(1, "[", "]"));
        default -> throw unknown("part of a density", name, List.of("x", "Exp"));
      };
    }
    if (lookingAt("(")) {
      return function(name);
    }
    if (name.equals("true") || name.equals("false")) {
      return number(name.equals("true") ? 1 : 0);
    }
    tokens(name, places);
    return meaning.apply(new Formula.Name(name, location));
  }

  private Formula function(String name) {
    Operator operator = FUNCTIONS.get(name);
    if (operator == null) {
      throw fault(
          "the function "
              + name
              + " is not read; these are: "
              + String.join(", ", new TreeSet<>(FUNCTIONS.keySet())));
    }
    if (operator != Operator.MIN && operator != Operator.MAX) {
      return apply(operator, arguments(operator.arity(), "(", ")"));
    }
    expect("(");
    List<Formula> operands = new ArrayList<>();
    do {
      operands.add(expression());
    } while (accept(","));
    expect(")");
    return operands.size() == 1
        ? operands.get(0)
        : new Formula.Operation(operator, operands, location);
  }
}
