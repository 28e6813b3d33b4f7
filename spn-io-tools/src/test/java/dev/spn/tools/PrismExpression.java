package dev.spn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Evaluates an expression of PRISM by its manual, with none of our own code. Truth is 1. */
final class PrismExpression {
  private static final Pattern TOKEN = Pattern.compile("[\\d.]+(E-?\\d+)?|\\w+|[<>!]=|\\S");
  private static final List<List<String>> LOOSEST_FIRST =
      List.of(
          List.of("|"),
          List.of("&"),
          List.of("=", "!="),
          List.of("<", "<=", ">", ">="),
          List.of("+", "-"),
          List.of("*", "/"));

  private final Deque<String> tokens = new ArrayDeque<>();
  private final ToDoubleFunction<String> names;

  private PrismExpression(String text, ToDoubleFunction<String> names) {
    TOKEN.matcher(text + ";").results().map(MatchResult::group).forEach(tokens::add);
    this.names = names;
  }

  static double evaluate(String text, ToDoubleFunction<String> names) {
    return new PrismExpression(text, names).until(";");
  }

  private double until(String end) {
    double value = infix(0);
    if (tokens.element().equals("?")) {
      tokens.remove();
      double then = until(":");
      double otherwise = until(end);
      return value != 0 ? then : otherwise;
    }
    assertThat(tokens.remove()).isEqualTo(end);
    return value;
  }

  private double infix(int level) {
    if (level == LOOSEST_FIRST.size()) {
      return operand();
    }
    double value = infix(level + 1);
    while (LOOSEST_FIRST.get(level).contains(tokens.element())) {
      value = apply(tokens.remove(), value, infix(level + 1));
    }
    return value;
  }

  private double operand() {
    String token = tokens.remove();
    return switch (token) {
      case "(" -> until(")");
      case "-" -> -operand();
      case "!" -> 1 - operand();
      case "true" -> 1;
      case "floor" -> Math.floor(operand());
      case "ceil" -> Math.ceil(operand());
      case "min", "max", "pow", "log", "mod" -> {
        tokens.remove();
        yield apply(token, until(","), until(")"));
      }
      default ->
          Character.isDigit(token.charAt(0))
              ? Double.parseDouble(token)
              : names.applyAsDouble(token);
    };
  }

  private static double apply(String operator, double a, double b) {
    return switch (operator) {
      case "|", "max" -> Math.max(a, b);
      case "&", "min" -> Math.min(a, b);
      case "=" -> a == b ? 1 : 0;
      case "!=" -> a != b ? 1 : 0;
      case "<" -> a < b ? 1 : 0;
      case "<=" -> a <= b ? 1 : 0;
      case ">" -> a > b ? 1 : 0;
      case ">=" -> a >= b ? 1 : 0;
      case "+" -> a + b;
      case "-" -> a - b;
      case "*" -> a * b;
      case "/" -> a / b;
      case "pow" -> Math.pow(a, b);
      case "log" -> Math.log(a) / Math.log(b);
      default -> Math.floorMod((int) a, (int) b);
    };
  }
}
