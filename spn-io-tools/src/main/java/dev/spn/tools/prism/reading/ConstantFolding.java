package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import java.util.List;
import java.util.OptionalDouble;

/** Builds formulas, and works out those of plain numbers, so that arcs and guards stay simple. */
final class ConstantFolding {
  private ConstantFolding() {}

  static OptionalDouble number(Formula formula) {
    return formula instanceof Formula.Literal literal
        ? OptionalDouble.of(literal.value())
        : OptionalDouble.empty();
  }

  private static boolean is(Formula formula, double value) {
    return number(formula).equals(OptionalDouble.of(value));
  }

  static Formula difference(Formula left, Formula right) {
    return is(right, 0) ? left : folded(Operator.SUBTRACT, left, right);
  }

  static Formula atMost(Formula left, Formula right) {
    return left.toString().equals(right.toString())
        ? Formula.of(1)
        : folded(Operator.AT_MOST, left, right);
  }

  static Formula folded(Operator operator, Formula left, Formula right) {
    return left instanceof Formula.Literal a && right instanceof Formula.Literal b
        ? new Formula.Literal(operator.apply(a.value(), b.value(), 0), left.location())
        : left.combine(operator, right);
  }

  static Formula and(List<Formula> conditions) {
    return conditions.stream().anyMatch(each -> is(each, 0))
        ? Formula.of(0)
        : joined(Operator.AND, 1, conditions);
  }

  static Formula or(List<Formula> conditions) {
    return conditions.stream().anyMatch(each -> is(each, 1))
        ? Formula.of(1)
        : joined(Operator.OR, 0, conditions);
  }

  static Formula sum(List<Formula> terms) {
    return joined(Operator.ADD, 0, terms);
  }

  static Formula product(List<Formula> factors) {
    return joined(Operator.MULTIPLY, 1, factors);
  }

  /** The value where the condition holds, and else 0. */
  static Formula where(Formula condition, Formula value) {
    return is(condition, 1) ? value : condition.choose(value, Formula.of(0));
  }

  private static Formula joined(Operator operator, double neutral, List<Formula> all) {
    List<Formula> operands = all.stream().filter(each -> !is(each, neutral)).toList();
    return operands.size() > 1
        ? new Formula.Operation(operator, operands, operands.get(0).location())
        : operands.isEmpty() ? Formula.of(neutral) : operands.get(0);
  }
}
