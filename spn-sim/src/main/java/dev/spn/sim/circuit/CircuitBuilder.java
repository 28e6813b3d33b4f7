package dev.spn.sim.circuit;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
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
 * Turns expressions into registers; equal ones share a register. The first registers are the
 * places, and the next is the time.
 *
 * <p>A register <em>flows</em> if it changes as time passes. Every test or rounding of one becomes
 * a switch, which does not flow: it changes only at instants that are known ahead.
 */
public final class CircuitBuilder {
  private static final int NONE = -1;

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> shared = new HashMap<>();
  private final IdentityHashMap<Expression, Integer> added = new IdentityHashMap<>();
  private final Map<Integer, Optional<Line>> lines = new HashMap<>();
  private final Map<String, Integer> parameters = new HashMap<>();
  private final BitSet flowing = new BitSet();
  private final BitSet constant = new BitSet();
  private final BitSet whole = new BitSet();
  private final boolean parametersAreInputs;
  private final int time;

  private record Line(int intercept, int slope) {}

  /** Parameters are constants, unless they are to be set while the net runs. */
  public CircuitBuilder(Net net, boolean parametersAreInputs) {
    this.parametersAreInputs = parametersAreInputs;
    time = net.places().size();
    nodes.addAll(Collections.nCopies(time + 1, new Node.Input(0)));
    whole.set(0, time);
    flowing.set(time);
  }

  /** The register that holds an expression's value. */
  public int add(Expression expression) {
    Integer register = added.get(expression);
    if (register == null) {
      register = compile(expression);
      added.put(expression, register);
    }
    return register;
  }

  /** A register that is 0 just where the expression is, and does not flow. */
  public int addCondition(Expression expression) {
    return truth(add(expression));
  }

  /** A register for a weight. One that leaves 0 as time passes is positive from that instant. */
  public int addWeight(Expression expression) {
    int weight = add(expression);
    return flows(weight)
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

  /** Whether a register changes as time passes, and not just at instants. */
  public boolean flows(int register) {
    return flowing.get(register);
  }

  /** The circuit that keeps these registers up to date. */
  public Circuit build(BitSet wanted) {
    return new Circuit(nodes, wanted, flowing, time, parameters);
  }

  private int compile(Expression expression) {
    if (expression instanceof Expression.Tokens tokens) {
      return tokens.place();
    }
    if (expression instanceof Expression.Time) {
      return time;
    }
    if (expression instanceof Let let) {
      return add(let.definition());
    }
    if (expression instanceof Expression.Operation operation) {
      return operate(operation.operator(), operation.operands().stream().map(this::add).toList());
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

  private int operate(Operator operator, List<Integer> operands) {
    int first = operands.get(0);
    if (operator.arity() != 2) {
      return operator.arity() == 1
          ? apply(operator, first, first)
          : apply(operator, first, operands.get(1), operands.get(2));
    }
    // A balanced tree passes a change on in O(log n), and is taken where it changes no digit.
    if (operands.size() > 3 && isAssociative(operator, operands)) {
      int half = operands.size() / 2;
      return apply(
          operator,
          operate(operator, operands.subList(0, half)),
          operate(operator, operands.subList(half, operands.size())));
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
      case ADD -> operands.stream().allMatch(whole::get);
      default -> false;
    };
  }

  private int apply(Operator operator, int a, int b) {
    return apply(operator, a, b, a);
  }

  private int apply(Operator operator, int a, int b, int c) {
    if (!flows(a) && !flows(b) && !flows(c)) {
      return gate(operator, a, b, c);
    }
    if (operator.isComparison()) {
      return newSwitch(operator, gate(Operator.SUBTRACT, a, b, a));
    }
    return switch (operator) {
      case FLOOR -> newSwitch(operator, a);
      case CEIL -> negated(newSwitch(Operator.FLOOR, negated(a)));
      case AND, OR, NOT -> gate(operator, truth(a), truth(b), truth(a));
      case CHOOSE -> gate(operator, truth(a), b, c);
      case ABS -> apply(Operator.MAX, a, negated(a));
      case MIN -> gate(Operator.CHOOSE, apply(Operator.LESS, a, b), a, b);
      case MAX -> gate(Operator.CHOOSE, apply(Operator.GREATER, a, b), a, b);
      case REMAINDER -> remainder(a, b);
      default -> gate(operator, a, b, c);
    };
  }

  private int remainder(int a, int b) {
    int quotient = apply(Operator.DIVIDE, a, b);
    int size = apply(Operator.ABS, quotient, quotient);
    int floor = apply(Operator.FLOOR, size, size);
    int truncated =
        gate(Operator.CHOOSE, apply(Operator.LESS, quotient, number(0)), negated(floor), floor);
    return apply(Operator.SUBTRACT, a, apply(Operator.MULTIPLY, b, truncated));
  }

  private int negated(int register) {
    return apply(Operator.NEGATE, register, register);
  }

  private int truth(int register) {
    return flows(register) ? apply(Operator.NOT_EQUAL, register, number(0)) : register;
  }

  private int number(double value) {
    int register = share(new Node.Input(value));
    constant.set(register);
    whole.set(register, value == Math.rint(value) && Math.abs(value) < 0x1p53);
    return register;
  }

  private int gate(Operator operator, int a, int b, int c) {
    if (constant.get(a) && constant.get(b) && constant.get(c)) {
      return number(operator.apply(value(a), value(b), value(c)));
    }
    int register = share(new Node.Gate(operator, a, b, c));
    flowing.set(register, flows(a) || flows(b) || flows(c));
    whole.set(
        register,
        switch (operator) {
          case AND, OR, NOT -> true;
          case ADD, SUBTRACT, MULTIPLY, MIN, MAX -> whole.get(a) && whole.get(b);
          case CHOOSE -> whole.get(b) && whole.get(c);
          default -> operator.isComparison();
        });
    return register;
  }

  private double value(int register) {
    return constantValue(register).orElseThrow();
  }

  private int share(Node node) {
    Integer register = shared.putIfAbsent(node, nodes.size());
    if (register != null) {
      return register;
    }
    nodes.add(node);
    return nodes.size() - 1;
  }

  private int newSwitch(Operator operator, int argument) {
    Optional<Line> line = line(argument);
    if (line.isPresent()) {
      return share(new Node.LinearSwitch(operator, line.get().intercept, line.get().slope));
    }
    Set<Integer> operands = new TreeSet<>();
    Expression function = function(argument, operands);
    return share(
        new Node.CurvedSwitch(
            new Expression.Operation(
                operator,
                operator.arity() == 1
                    ? List.of(function)
                    : List.of(function, new Expression.Constant(0))),
            List.copyOf(operands)));
  }

  private Expression function(int register, Set<Integer> operands) {
    if (register == time) {
      return new Expression.Time();
    }
    if (flows(register) && nodes.get(register) instanceof Node.Gate gate) {
      return new Expression.Operation(
          gate.operator(),
          gate.operands().subList(0, gate.operator().arity()).stream()
              .map(operand -> function(operand, operands))
              .toList());
    }
    operands.add(register);
    return new Expression.Tokens(register, "");
  }

  /** The register as a linear function of the time, if it is one between crossings. */
  private Optional<Line> line(int register) {
    if (register == time || !flows(register)) {
      return Optional.of(
          register == time ? new Line(number(0), number(1)) : new Line(register, number(0)));
    }
    Optional<Line> line = lines.get(register);
    if (line == null) {
      line = line((Node.Gate) nodes.get(register));
      lines.put(register, line);
    }
    return line;
  }

  private Optional<Line> line(Node.Gate gate) {
    Line a = line(gate.a()).orElse(null);
    Line b = line(gate.b()).orElse(null);
    Line c = line(gate.c()).orElse(null);
    if (a == null || b == null || c == null) {
      return Optional.empty();
    }
    Operator operator = gate.operator();
    int slope =
        switch (operator) {
          case ADD, SUBTRACT, NEGATE -> apply(operator, a.slope, b.slope);
          case CHOOSE -> gate(operator, gate.a(), b.slope, c.slope);
          case DIVIDE -> flows(gate.b()) ? NONE : apply(operator, a.slope, gate.b());
          case MULTIPLY ->
              flows(gate.a())
                  ? flows(gate.b()) ? NONE : apply(operator, a.slope, gate.b())
                  : apply(operator, gate.a(), b.slope);
          default -> NONE;
        };
    return slope == NONE
        ? Optional.empty()
        : Optional.of(new Line(gate(operator, a.intercept, b.intercept, c.intercept), slope));
  }
}
