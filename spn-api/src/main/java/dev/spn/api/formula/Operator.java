package dev.spn.api.formula;

/**
 * The operators and functions of the language. A truth value is 0 or 1; all but 0 counts as true.
 */
public enum Operator {
  /** {@code c ? a : b}. */
  CHOOSE("?", 1, 3),
  OR("||", 2, 2),
  AND("&&", 3, 2),
  EQUAL("==", 4, 2),
  NOT_EQUAL("!=", 4, 2),
  LESS("<", 4, 2),
  AT_MOST("<=", 4, 2),
  GREATER(">", 4, 2),
  AT_LEAST(">=", 4, 2),
  ADD("+", 5, 2),
  SUBTRACT("-", 5, 2),
  MULTIPLY("*", 6, 2),
  DIVIDE("/", 6, 2),
  /** The remainder, with the sign of the dividend. */
  REMAINDER("%", 6, 2),
  NEGATE("-", 7, 1),
  NOT("!", 7, 1),
  POWER("^", 8, 2),
  MIN("min", 9, 2),
  MAX("max", 9, 2),
  ABS("abs", 9, 1),
  FLOOR("floor", 9, 1),
  CEIL("ceil", 9, 1),
  EXP("exp", 9, 1),
  /** The natural logarithm. */
  LOG("log", 9, 1),
  SQRT("sqrt", 9, 1);

  private final String symbol;
  private final int precedence;
  private final int arity;

  Operator(String symbol, int precedence, int arity) {
    this.symbol = symbol;
    this.precedence = precedence;
    this.arity = arity;
  }

  /** The sign or the function's name. */
  public String symbol() {
    return symbol;
  }

  /** Higher binds tighter. */
  public int precedence() {
    return precedence;
  }

  /** The number of operands. An operator of two may be given more, and folds them from the left. */
  public int arity() {
    return arity;
  }

  /** Whether it is written as a call. */
  public boolean isFunction() {
    return precedence == MIN.precedence;
  }

  /** Whether it compares two numbers. */
  public boolean isComparison() {
    return precedence == EQUAL.precedence;
  }

  /**
   * Applies the operator to numbers; operands beyond its arity are ignored. A comparison or a
   * condition with NaN gives NaN, not false, so that 0/0 is reported wherever it decides something.
   */
  public double apply(double a, double b, double c) {
    return switch (this) {
      case CHOOSE -> Double.isNaN(a) ? a : a != 0 ? b : c;
      case OR -> Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : truth(false, a, b);
      case AND -> a == 0 || b == 0 ? 0 : truth(true, a, b);
      case EQUAL -> truth(a == b, a, b);
      case NOT_EQUAL -> truth(a != b, a, b);
      case LESS -> truth(a < b, a, b);
      case AT_MOST -> truth(a <= b, a, b);
      case GREATER -> truth(a > b, a, b);
      case AT_LEAST -> truth(a >= b, a, b);
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case REMAINDER -> a % b;
      case NEGATE -> 0 - a;
      case NOT -> truth(a == 0, a, a);
      case POWER -> Math.pow(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case ABS -> Math.abs(a);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SQRT -> Math.sqrt(a);
    };
  }

  private static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }
}
