package dev.spn.sim.expression;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Variable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;

/**
 * Builds an {@link ExpressionGraph}, folding constants and sharing common subexpressions. The first
 * registers are the places, the next is the time, and then come the continuous variables.
 *
 * <p>A register <em>varies with time</em> if it changes between events. Each comparison or rounding
 * of such a register becomes a <em>switch</em>, which is constant between crossings that can be
 * found ahead. If the register <em>follows a variable</em>, only integration can find them, and the
 * switch is a <em>threshold</em>. So whatever varies with time is smooth between events.
 */
public final class ExpressionGraphBuilder {
  private static final int NONE = -1;

  /** A variable that runs down to 0 may end this far below it, and still has a square root. */
  private static final double OVERSHOOT = -1e-9;

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> interned = new HashMap<>();
  private final IdentityHashMap<Expression, Integer> added = new IdentityHashMap<>();
  private final Map<Integer, Optional<Line>> lines = new HashMap<>();
  private final Map<String, Integer> parameters = new HashMap<>();
  private final BitSet timeVarying = new BitSet();
  private final BitSet followingVariable = new BitSet();
  private final Map<Integer, Expression> thresholdFormulas = new HashMap<>();
  private final BitSet constant = new BitSet();

  /** The registers that always hold whole numbers, whose sums are exact in any order. */
  private final BitSet wholeValued = new BitSet();

  private final boolean parametersAreInputs;
  private final int time;

  /** The registers of {@code intercept + slope * time}. */
  private record Line(int intercept, int slope) {}

  /** Parameters are folded as constants, unless they are to be set while the net runs. */
  public ExpressionGraphBuilder(Net net, boolean parametersAreInputs) {
    this.parametersAreInputs = parametersAreInputs;
    time = net.places().size();
    nodes.addAll(Collections.nCopies(time + 1, new Node.Input(0)));
    wholeValued.set(0, time);
    timeVarying.set(time);
    for (Variable variable : net.variables()) {
      timeVarying.set(nodes.size(), variable.equation().isPresent());
      followingVariable.set(nodes.size(), variable.equation().isPresent());
      nodes.add(new Node.Input(variable.initial().constantValue().orElseThrow()));
    }
  }

  /** The register that holds an expression's value. */
  public int add(Expression expression) {
    Integer register = added.get(expression);
    if (register == null) {
      int first = nodes.size();
      register = compile(expression);
      recordThresholdFormulas(first, expression);
      added.put(expression, register);
    }
    return register;
  }

  private void recordThresholdFormulas(int first, Expression expression) {
    for (int register = first;
        register < nodes.size() && !followingVariable.isEmpty();
        register++) {
      if (nodes.get(register) instanceof Node.Threshold) {
        thresholdFormulas.putIfAbsent(register, expression);
      }
    }
  }

  /** A register that is 0 exactly where the expression is, and is constant between events. */
  public int addCondition(Expression expression) {
    int first = nodes.size();
    int truth = truth(add(expression));
    recordThresholdFormulas(first, expression);
    return truth;
  }

  /**
   * The register of a weight. One that rises from 0 as time passes is made positive from that very
   * instant, so that its transition is enabled then.
   */
  public int addWeight(Expression expression) {
    int weight = add(expression);
    return variesWithTime(weight)
        ? apply(
            Operator.CHOOSE,
            apply(Operator.GREATER, weight, number(0)),
            apply(Operator.ADD, weight, number(1e-300)),
            weight)
        : weight;
  }

  /** A register's value, if it never changes. */
  public OptionalDouble constantValue(int register) {
    return constant.get(register)
        ? OptionalDouble.of(((Node.Input) nodes.get(register)).initial())
        : OptionalDouble.empty();
  }

  /** Whether a register changes between events. */
  public boolean variesWithTime(int register) {
    return timeVarying.get(register);
  }

  /** Whether a register depends smoothly on a variable that has a differential equation. */
  public boolean followsVariable(int register) {
    return followingVariable.get(register);
  }

  /** The graph. Only these registers, and what they are computed from, are kept up to date. */
  public ExpressionGraph build(BitSet outputs) {
    return new ExpressionGraph(
        nodes, outputs, timeVarying, constant, time, parameters, thresholdFormulas);
  }

  private int compile(Expression expression) {
    if (expression instanceof Expression.Tokens tokens) {
      return tokens.place();
    }
    if (expression instanceof Expression.Time) {
      return time;
    }
    if (expression instanceof Variable variable) {
      return time + 1 + variable.index();
    }
    if (expression instanceof Let let) {
      return add(let.definition());
    }
    if (expression instanceof Expression.Operation operation) {
      return applyToAll(
          operation.operator(), operation.operands().stream().map(this::add).toList());
    }
    if (expression instanceof Parameter parameter && parametersAreInputs) {
      int definition = add(parameter.definition());
      if (!constant.get(definition)) {
        return definition;
      }
      nodes.add(new Node.Input(parameter.value()));
      parameters.put(parameter.name(), nodes.size() - 1);
      return nodes.size() - 1;
    }
    return number(expression.constantValue().orElseThrow());
  }

  private int applyToAll(Operator operator, List<Integer> operands) {
    int first = operands.get(0);
    if (operator.arity() != 2) {
      return operator.arity() == 1
          ? apply(operator, first, first)
          : apply(operator, first, operands.get(1), operands.get(2));
    }
    // A balanced tree passes a change on in O(log n). It is used where it cannot alter rounding.
    if (operands.size() > 3 && isAssociative(operator, operands)) {
      int half = operands.size() / 2;
      return apply(
          operator,
          applyToAll(operator, operands.subList(0, half)),
          applyToAll(operator, operands.subList(half, operands.size())));
    }
    int result = first;
    for (int operand : operands.subList(1, operands.size())) {
      result = apply(operator, result, operand);
    }
    return result;
  }

  private boolean isAssociative(Operator operator, List<Integer> operands) {
    return switch (operator) {
      case AND, OR, MIN, MAX -> true;
      case ADD -> operands.stream().allMatch(wholeValued::get);
      default -> false;
    };
  }

  private int apply(Operator operator, int a, int b) {
    return apply(operator, a, b, a);
  }

  private int apply(Operator operator, int a, int b, int c) {
    if (!variesWithTime(a) && !variesWithTime(b) && !variesWithTime(c)) {
      return operation(operator, a, b, c);
    }
    if (operator.isComparison() && (followsVariable(a) || followsVariable(b))) {
      return compare(operator, a, b);
    }
    if (followsVariable(a) && isRoot(operator, b)) {
      return root(operator, a, b);
    }
    if (operator.isComparison()) {
      return newSwitch(operator, operation(Operator.SUBTRACT, a, b, a));
    }
    return switch (operator) {
      case FLOOR -> newSwitch(operator, a);
      case CEIL -> negated(newSwitch(Operator.FLOOR, negated(a)));
      case AND, OR, NOT -> operation(operator, truth(a), truth(b), truth(a));
      case CHOOSE -> operation(operator, truth(a), b, c);
      case ABS -> apply(Operator.MAX, a, negated(a));
      case MIN -> operation(Operator.CHOOSE, apply(Operator.LESS, a, b), a, b);
      case MAX -> operation(Operator.CHOOSE, apply(Operator.GREATER, a, b), a, b);
      case REMAINDER -> remainder(a, b);
      default -> operation(operator, a, b, c);
    };
  }

  /**
   * A comparison that follows a variable. All comparisons of the same two registers share one
   * threshold, so that they change at the same instant.
   */
  private int compare(Operator operator, int a, int b) {
    int difference = operation(Operator.SUBTRACT, Math.min(a, b), Math.max(a, b), Math.min(a, b));
    int threshold = intern(new Node.Threshold(false, difference));
    int side = a <= b ? threshold : negated(threshold);
    return switch (operator) {
      case AT_LEAST -> apply(operator, side, number(-0.5));
      case AT_MOST -> apply(operator, side, number(0.5));
      case EQUAL -> apply(Operator.LESS, apply(Operator.ABS, side, side), number(1));
      case NOT_EQUAL -> apply(Operator.EQUAL, apply(Operator.ABS, side, side), number(1));
      default -> apply(operator, side, number(0));
    };
  }

  private boolean isRoot(Operator operator, int exponent) {
    return operator == Operator.SQRT
        || (operator == Operator.POWER && constantValue(exponent).orElse(0) % 1 > 0);
  }

  /**
   * A root that is defined a little below 0 too. The integrator has to step past 0 to locate the
   * instant at which its argument gets there, as when a tank runs dry.
   */
  private int root(Operator operator, int base, int exponent) {
    int magnitude = operation(Operator.ABS, base, base, base);
    int root =
        operation(operator, magnitude, operator.arity() == 1 ? magnitude : exponent, magnitude);
    int belowZero =
        operation(
            Operator.CHOOSE,
            compare(Operator.GREATER, base, number(OVERSHOOT)),
            number(0),
            number(Double.NaN));
    return operation(Operator.CHOOSE, compare(Operator.GREATER, base, number(0)), root, belowZero);
  }

  private int remainder(int a, int b) {
    int quotient = apply(Operator.DIVIDE, a, b);
    int magnitude = apply(Operator.ABS, quotient, quotient);
    int floor = apply(Operator.FLOOR, magnitude, magnitude);
    int truncated =
        operation(
            Operator.CHOOSE, apply(Operator.LESS, quotient, number(0)), negated(floor), floor);
    return apply(Operator.SUBTRACT, a, apply(Operator.MULTIPLY, b, truncated));
  }

  private int negated(int register) {
    return apply(Operator.NEGATE, register, register);
  }

  private int truth(int register) {
    return variesWithTime(register) ? apply(Operator.NOT_EQUAL, register, number(0)) : register;
  }

  private int number(double value) {
    int register = intern(new Node.Input(value));
    constant.set(register);
    wholeValued.set(register, value == Math.rint(value) && Math.abs(value) < 0x1p53);
    return register;
  }

  private int operation(Operator operator, int a, int b, int c) {
    if (constant.get(a) && constant.get(b) && constant.get(c)) {
      return number(operator.apply(value(a), value(b), value(c)));
    }
    int register = intern(new Node.Operation(operator, a, b, c));
    timeVarying.set(register, variesWithTime(a) || variesWithTime(b) || variesWithTime(c));
    followingVariable.set(register, followsVariable(a) || followsVariable(b) || followsVariable(c));
    wholeValued.set(
        register,
        switch (operator) {
          case AND, OR, NOT -> true;
          case ADD, SUBTRACT, MULTIPLY, MIN, MAX -> wholeValued.get(a) && wholeValued.get(b);
          case CHOOSE -> wholeValued.get(b) && wholeValued.get(c);
          default -> operator.isComparison();
        });
    return register;
  }

  private double value(int register) {
    return constantValue(register).orElseThrow();
  }

  private int intern(Node node) {
    Integer register = interned.putIfAbsent(node, nodes.size());
    if (register != null) {
      return register;
    }
    nodes.add(node);
    return nodes.size() - 1;
  }

  private int newSwitch(Operator operator, int argument) {
    if (followsVariable(argument)) {
      return intern(new Node.Threshold(true, argument));
    }
    Optional<Line> line = line(argument);
    if (line.isPresent()) {
      return intern(new Node.LinearSwitch(operator, line.get().intercept, line.get().slope));
    }
    Set<Integer> operands = new TreeSet<>();
    Expression function = toExpression(argument, operands);
    return intern(
        new Node.NonlinearSwitch(
            new Expression.Operation(
                operator,
                operator.arity() == 1
                    ? List.of(function)
                    : List.of(function, new Expression.Constant(0))),
            List.copyOf(operands)));
  }

  /**
   * A register as a function of the time. Registers that do not vary stand in it as tokens, and are
   * added to the set.
   */
  private Expression toExpression(int register, Set<Integer> operands) {
    if (register == time) {
      return new Expression.Time();
    }
    if (variesWithTime(register) && nodes.get(register) instanceof Node.Operation operation) {
      return new Expression.Operation(
          operation.operator(),
          operation.operands().subList(0, operation.operator().arity()).stream()
              .map(operand -> toExpression(operand, operands))
              .toList());
    }
    operands.add(register);
    return new Expression.Tokens(register, "");
  }

  /** The register as a linear function of the time, if it is one between crossings. */
  private Optional<Line> line(int register) {
    if (register == time || !variesWithTime(register)) {
      return Optional.of(
          register == time ? new Line(number(0), number(1)) : new Line(register, number(0)));
    }
    Optional<Line> line = lines.get(register);
    if (line == null) {
      line = line((Node.Operation) nodes.get(register));
      lines.put(register, line);
    }
    return line;
  }

  private Optional<Line> line(Node.Operation operation) {
    Line a = line(operation.a()).orElse(null);
    Line b = line(operation.b()).orElse(null);
    Line c = line(operation.c()).orElse(null);
    if (a == null || b == null || c == null) {
      return Optional.empty();
    }
    Operator operator = operation.operator();
    int slope =
        switch (operator) {
          case ADD, SUBTRACT, NEGATE -> apply(operator, a.slope, b.slope);
          case CHOOSE -> operation(operator, operation.a(), b.slope, c.slope);
          case DIVIDE ->
              variesWithTime(operation.b()) ? NONE : apply(operator, a.slope, operation.b());
          case MULTIPLY ->
              variesWithTime(operation.a())
                  ? variesWithTime(operation.b()) ? NONE : apply(operator, a.slope, operation.b())
                  : apply(operator, operation.a(), b.slope);
          default -> NONE;
        };
    return slope == NONE
        ? Optional.empty()
        : Optional.of(new Line(operation(operator, a.intercept, b.intercept, c.intercept), slope));
  }
}
