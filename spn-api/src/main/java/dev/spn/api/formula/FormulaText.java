package dev.spn.api.formula;

import dev.spn.api.source.Names;
import java.util.List;

/** Writes formulas in the {@code .spn} language, with only the parentheses that they need. */
final class FormulaText {
  private FormulaText() {}

  static String of(Formula formula) {
    StringBuilder text = new StringBuilder();
    write(formula, 0, text);
    return text.toString();
  }

  private static void write(Formula formula, int leastPrecedence, StringBuilder text) {
    boolean enclosed = precedence(formula) < leastPrecedence;
    text.append(enclosed ? "(" : "");
    if (formula instanceof Formula.Literal literal) {
      double value = literal.value();
      text.append(Double.isFinite(value) ? Names.number(value) : (int) Math.signum(value) + " / 0");
    } else if (formula instanceof Formula.Operation operation) {
      writeOperation(operation.operator(), operation.operands(), text);
    } else if (formula instanceof Formula.Call call) {
      writeList(call.isTuple() ? "(" : call.function() + "(", call.arguments(), ")", text);
    } else if (formula instanceof Formula.Sequence list) {
      writeList("[", list.items(), "]", text);
    } else if (formula instanceof Formula.Tokens tokens) {
      boolean plain = tokens.colours().isEmpty();
      writeList(
          "#" + tokens.place() + (plain ? "" : "("), tokens.colours(), plain ? "" : ")", text);
    } else {
      text.append(formula);
    }
    text.append(enclosed ? ")" : "");
  }

  private static void writeList(
      String opening, List<Formula> items, String closing, StringBuilder text) {
    text.append(opening);
    for (int i = 0; i < items.size(); i++) {
      write(items.get(i), 0, text.append(i > 0 ? ", " : ""));
    }
    text.append(closing);
  }

  private static void writeOperation(
      Operator operator, List<Formula> operands, StringBuilder text) {
    int own = operator.precedence();
    if (operator.isFunction()) {
      writeList(operator.symbol() + "(", operands, ")", text);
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

  private static int precedence(Formula formula) {
    if (formula instanceof Formula.Operation operation) {
      return operation.operator().precedence();
    }
    if (formula instanceof Formula.Literal literal) {
      if (!Double.isFinite(literal.value())) {
        return Operator.DIVIDE.precedence();
      }
      if (literal.value() < 0) {
        return Operator.NEGATE.precedence();
      }
    }
    return Integer.MAX_VALUE;
  }
}
