package dev.spn.api.net;

import dev.spn.api.formula.Operator;
import dev.spn.api.source.Names;
import java.util.List;

/** Writes expressions in the {@code .spn} language, with only the parentheses that they need. */
final class ExpressionText {
  private ExpressionText() {}

  static String of(Expression expression) {
    StringBuilder text = new StringBuilder();
    write(expression, 0, text);
    return text.toString();
  }

  private static void write(Expression expression, int leastPrecedence, StringBuilder text) {
    boolean enclosed = precedence(expression) < leastPrecedence;
    text.append(enclosed ? "(" : "");
    if (expression instanceof Expression.Constant constant) {
      double value = constant.value();
      text.append(Double.isFinite(value) ? Names.number(value) : (int) Math.signum(value) + " / 0");
    } else if (expression instanceof Expression.Operation operation) {
      writeOperation(operation.operator(), operation.operands(), text);
    } else {
      text.append(expression);
    }
    text.append(enclosed ? ")" : "");
  }

  private static void writeOperation(
      Operator operator, List<Expression> operands, StringBuilder text) {
    int own = operator.precedence();
    if (operator.isFunction()) {
      text.append(operator.symbol()).append('(');
      for (int i = 0; i < operands.size(); i++) {
        write(operands.get(i), 0, text.append(i > 0 ? ", " : ""));
      }
      text.append(')');
    } else if (operator.arity() == 1) {
      write(operands.get(0), own, text.append(operator.symbol()));
    } else if (operator == Operator.CHOOSE) {
      write(operands.get(0), own + 1, text);
      write(operands.get(1), own, text.append(" ? "));
      write(operands.get(2), own, text.append(" : "));
    } else {
      // Powers group to the right and comparisons not at all, so a fold of them needs parentheses.
      boolean groupsLeft = operator != Operator.POWER && !operator.isComparison();
      text.append(groupsLeft ? "" : "(".repeat(operands.size() - 2));
      write(operands.get(0), groupsLeft ? own : own + 1, text);
      for (int i = 1; i < operands.size(); i++) {
        text.append(i > 1 && !groupsLeft ? ") " : " ").append(operator.symbol()).append(' ');
        write(operands.get(i), own + 1, text);
      }
    }
  }

  private static int precedence(Expression expression) {
    if (expression instanceof Expression.Operation operation) {
      return operation.operator().precedence();
    }
    if (expression instanceof Expression.Constant constant) {
      if (!Double.isFinite(constant.value())) {
        return Operator.DIVIDE.precedence();
      }
      if (constant.value() < 0) {
        return Operator.NEGATE.precedence();
      }
    }
    return Integer.MAX_VALUE;
  }
}
