package dev.spn.sim.hybrid;

import dev.spn.api.formula.Operator;
import dev.spn.sim.expression.ExpressionGraph;
import dev.spn.sim.expression.Node;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The part of the expression graph that varies between events, copied into a compact program. Its
 * <em>cells</em> are the time, the variables, the values that are constant between events, and then
 * the results of its operations. All are smooth, since every comparison is a switch.
 *
 * <p>It compiles no expressions of its own. It exists to give, at any point inside a step and
 * without touching the path's registers, values, derivatives and interval bounds.
 */
final class RightHandSide {
  static final int TIME = 0;

  /** The register of the expression graph that each cell stands for. */
  final int[] registers;

  /** The cells before this one are inputs. */
  final int firstOperation;

  private final Map<Integer, Integer> cells = new LinkedHashMap<>();
  private final Operator[] operators;
  private final int[] operands;

  RightHandSide(ExpressionGraph graph, int[] variables, IntStream results) {
    BitSet needed = new BitSet();
    results.forEach(needed::set);
    BitSet operations = new BitSet();
    for (int register = needed.length() - 1;
        register >= 0;
        register = needed.previousSetBit(register - 1)) {
      if (graph.variesWithTime(register)
          && graph.node(register) instanceof Node.Operation operation) {
        operations.set(register);
        operation.operands().forEach(needed::set);
      }
    }
    needed.andNot(operations);
    Stream.of(
            IntStream.of(graph.time()),
            IntStream.of(variables),
            needed.stream(),
            operations.stream())
        .forEach(group -> group.forEach(register -> cells.putIfAbsent(register, cells.size())));
    registers = cells.keySet().stream().mapToInt(Integer::intValue).toArray();
    firstOperation = registers.length - operations.cardinality();
    List<Node.Operation> list =
        operations.stream().mapToObj(register -> (Node.Operation) graph.node(register)).toList();
    operators = list.stream().map(Node.Operation::operator).toArray(Operator[]::new);
    operands =
        list.stream()
            .flatMap(operation -> operation.operands().stream())
            .mapToInt(this::cell)
            .toArray();
  }

  int cell(int register) {
    return Objects.requireNonNull(cells.get(register));
  }

  double[] newCells() {
    return new double[registers.length];
  }

  /** For each cell, the cells of the time and of the variables that it depends on. */
  BitSet[] dependencies(int variables) {
    BitSet[] dependencies = new BitSet[registers.length];
    Arrays.setAll(dependencies, cell -> new BitSet());
    IntStream.rangeClosed(TIME, variables).forEach(cell -> dependencies[cell].set(cell));
    for (int i = 0; i < operands.length; i++) {
      dependencies[firstOperation + i / 3].or(dependencies[operands[i]]);
    }
    return dependencies;
  }

  /**
   * The cells that depend on an exponential function. It can form a pulse so narrow that no sample
   * outside it shows a trace.
   */
  BitSet exponentials() {
    BitSet exponentials = new BitSet();
    for (int i = 0; i < operands.length; i++) {
      Operator operator = operators[i / 3];
      if (operator == Operator.EXP
          || exponentials.get(operands[i])
          || (operator == Operator.POWER && i % 3 == 1 && operands[i] >= firstOperation)) {
        exponentials.set(firstOperation + i / 3);
      }
    }
    return exponentials;
  }

  void evaluate(double[] x) {
    for (int i = 0; i < operators.length; i++) {
      x[firstOperation + i] =
          IntervalExtension.apply(
              operators[i], x[operands[3 * i]], x[operands[3 * i + 1]], x[operands[3 * i + 2]]);
    }
  }

  /** Forward-mode differentiation: from the derivatives of the inputs, writes those of the rest. */
  void differentiate(double[] x, double[] dx) {
    for (int i = 0; i < operators.length; i++) {
      int a = operands[3 * i];
      int b = operands[3 * i + 1];
      double value = x[firstOperation + i];
      dx[firstOperation + i] =
          switch (operators[i]) {
            case ADD -> dx[a] + dx[b];
            case SUBTRACT -> dx[a] - dx[b];
            case NEGATE -> -dx[a];
            case MULTIPLY -> dx[a] * x[b] + x[a] * dx[b];
            case DIVIDE -> (dx[a] - value * dx[b]) / x[b];
            case POWER ->
                (dx[a] == 0 ? 0 : dx[a] * x[b] * Math.pow(x[a], x[b] - 1))
                    + (dx[b] == 0 ? 0 : dx[b] * value * Math.log(x[a]));
            case EXP -> value * dx[a];
            case LOG -> dx[a] / x[a];
            case SQRT -> dx[a] == 0 ? 0 : dx[a] / (2 * value);
            case ABS -> x[a] < 0 ? -dx[a] : dx[a];
            default -> x[a] != 0 ? dx[b] : dx[operands[3 * i + 2]];
          };
    }
  }

  /**
   * From bounds on the inputs, writes bounds on the rest. They are NaN where there may be no value.
   */
  void enclose(double[] low, double[] high) {
    for (int i = 0; i < operators.length; i++) {
      IntervalExtension.propagate(
          operators[i],
          low,
          high,
          operands[3 * i],
          operands[3 * i + 1],
          operands[3 * i + 2],
          firstOperation + i);
    }
  }
}
