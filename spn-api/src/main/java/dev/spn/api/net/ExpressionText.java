package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import java.util.List;

/** Writes expressions as text, by turning them back into formulas. */
final class ExpressionText {
  private ExpressionText() {}

  static String of(Expression expression) {
    return formula(expression).toString();
  }

  static Formula formula(Expression expression) {
    if (expression instanceof Expression.Constant constant) {
      return Formula.of(constant.value());
    }
    if (expression instanceof Expression.Operation operation) {
      return new Formula.Operation(
          operation.operator(), formulas(operation.operands()), Location.NONE);
    }
    if (expression instanceof Expression.Tokens tokens) {
      return new Formula.Tokens(Formula.name(tokens.name()), List.of(), Location.NONE);
    }
    if (expression instanceof Variable variable) {
      return Formula.name(variable.name());
    }
    if (expression instanceof Query query) {
      return query.formula();
    }
    return Formula.name(
        expression instanceof Parameter parameter
            ? parameter.name()
            : expression instanceof Let let ? let.name() : "time");
  }

  static List<Formula> formulas(List<Expression> expressions) {
    return expressions.stream().map(ExpressionText::formula).toList();
  }
}
