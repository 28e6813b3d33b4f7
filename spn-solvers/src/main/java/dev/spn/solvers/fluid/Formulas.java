package dev.spn.solvers.fluid;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * Expressions of a marking of real numbers. What they share is computed once. It serves one thread.
 */
final class Formulas {
  private final IdentityHashMap<Expression, Integer> known = new IdentityHashMap<>();
  private final List<Gate> gates = new ArrayList<>();
  private final int places;

  /** The amounts in the places, and then the constants and the results. */
  private double[] cells;

  private int size;

  private record Gate(Operator operator, int left, int right, int result) {}

  Formulas(int places) {
    this.places = places;
    size = places;
    cells = new double[places + 16];
  }

  /** A part of an expression that jumps as the marking changes, and so has no relaxation. */
  static Optional<Expression> step(Expression expression, Set<Expression> seen) {
    if (!seen.add(expression) || expression.constantValue().isPresent()) {
      return Optional.empty();
    }
    if (expression instanceof Let let) {
      return step(let.definition(), seen);
    }
    if (!(expression instanceof Expression.Operation operation)) {
      return Optional.empty();
    }
    return switch (operation.operator()) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, POWER, MIN, MAX, ABS, EXP, LOG, SQRT ->
          operation.operands().stream()
              .flatMap(operand -> step(operand, seen).stream())
              .findFirst();
      default ->
          chosen(operation).map(branch -> step(branch, seen)).orElse(Optional.of(expression));
    };
  }

  /** The branch of a choice that the parameters alone make. */
  private static Optional<Expression> chosen(Expression.Operation operation) {
    OptionalDouble test = operation.operands().get(0).constantValue();
    return operation.operator() == Operator.CHOOSE && test.isPresent()
        ? Optional.of(operation.operands().get(test.getAsDouble() != 0 ? 1 : 2))
        : Optional.empty();
  }

  /** The cell of an expression that has no step, and reads no time. */
  int add(Expression expression) {
    Integer cell = known.get(expression);
    if (cell == null) {
      cell = compile(expression);
      known.put(expression, cell);
    }
    return cell;
  }

  private int compile(Expression expression) {
    OptionalDouble constant = expression.constantValue();
    if (constant.isPresent()) {
      return newCell(constant.getAsDouble());
    }
    if (expression instanceof Expression.Tokens tokens) {
      return tokens.place();
    }
    if (expression instanceof Let let) {
      return add(let.definition());
    }
    Expression.Operation operation = (Expression.Operation) expression;
    if (operation.operator() == Operator.CHOOSE) {
      return add(chosen(operation).orElseThrow());
    }
    List<Expression> operands = operation.operands();
    int cell = add(operands.get(0));
    for (int i = Math.min(1, operands.size() - 1); i < operands.size(); i++) {
      Gate gate = new Gate(operation.operator(), cell, add(operands.get(i)), newCell(0));
      gates.add(gate);
      cell = gate.result;
    }
    return cell;
  }

  private int newCell(double value) {
    cells = size < cells.length ? cells : Arrays.copyOf(cells, 2 * size);
    cells[size] = value;
    return size++;
  }

  /**
   * Every cell, in an array that the next call overwrites. An amount a little below 0 counts as 0.
   */
  double[] evaluate(double[] amounts) {
    for (int place = 0; place < places; place++) {
      cells[place] = Math.max(0, amounts[place]);
    }
    for (Gate gate : gates) {
      cells[gate.result] = gate.operator.apply(cells[gate.left], cells[gate.right], 0);
    }
    return cells;
  }
}
