package dev.spn.sim.expression;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Variable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The registers of a net's expressions, and which of them each one feeds. It is immutable. */
public final class ExpressionGraph {
  private static final List<Operator> OPERATORS = List.of(Operator.values());
  private static final int NO_OPERATOR = -1;

  private final Node[] nodes;

  /**
   * The gates again, as an operator and three operands each, for a large net is bound by cache
   * misses.
   */
  private final int[] packedOperations;

  private final BitSet timeVarying;
  private final BitSet constant;
  private final Map<Integer, Expression> thresholdFormulas;
  private final int time;
  private final Map<String, Integer> parameters;
  private final List<List<Integer>> readers = new ArrayList<>();
  private final BitSet computed = new BitSet();

  ExpressionGraph(
      List<Node> nodes,
      BitSet outputs,
      BitSet timeVarying,
      BitSet constant,
      int time,
      Map<String, Integer> parameters,
      Map<Integer, Expression> thresholdFormulas) {
    this.constant = (BitSet) constant.clone();
    this.thresholdFormulas = Map.copyOf(thresholdFormulas);
    this.nodes = nodes.toArray(new Node[0]);
    this.timeVarying = (BitSet) timeVarying.clone();
    this.time = time;
    packedOperations =
        nodes.stream()
            .flatMapToInt(
                node ->
                    node instanceof Node.Operation operation
                        ? IntStream.of(
                            OPERATORS.indexOf(operation.operator()),
                            operation.a(),
                            operation.b(),
                            operation.c())
                        : IntStream.of(NO_OPERATOR, 0, 0, 0))
            .toArray();
    this.parameters = Map.copyOf(parameters);
    nodes.forEach(node -> readers.add(new ArrayList<>()));
    BitSet live = (BitSet) outputs.clone();
    for (int register = live.length() - 1;
        register >= 0;
        register = live.previousSetBit(register - 1)) {
      for (int operand : nodes.get(register).operands()) {
        live.set(operand);
        readers.get(operand).add(register);
        computed.set(register);
      }
    }
  }

  /** The number of registers. */
  public int size() {
    return nodes.length;
  }

  /** The register of the time. */
  public int time() {
    return time;
  }

  /** The register of a continuous variable. */
  public int register(Variable variable) {
    return time + 1 + variable.index();
  }

  /** The formula that a threshold comes from, for messages. */
  public String thresholdFormula(int threshold) {
    return thresholdFormulas.containsKey(threshold)
        ? String.valueOf(thresholdFormulas.get(threshold))
        : "a weight";
  }

  /** The register of a parameter that is an input. */
  public OptionalInt parameter(String name) {
    Integer register = parameters.get(name);
    return register == null ? OptionalInt.empty() : OptionalInt.of(register);
  }

  /** The registers that are stale once this one has changed. They all come after it. */
  public List<Integer> readers(int register) {
    return Collections.unmodifiableList(readers.get(register));
  }

  /** The registers that are computed from others. */
  public IntStream computed() {
    return computed.stream();
  }

  /** Whether a register changes as time passes, and not just at instants. */
  public boolean variesWithTime(int register) {
    return timeVarying.get(register);
  }

  /** A register's value at another time, up to which no switch changes. */
  public double valueAt(int register, double at, double[] values) {
    if (register == time) {
      return at;
    }
    return variesWithTime(register) && nodes[register] instanceof Node.Operation operation
        ? operation
            .operator()
            .apply(
                valueAt(operation.a(), at, values),
                operation.operator().arity() > 1 ? valueAt(operation.b(), at, values) : 0,
                operation.operator().arity() > 2 ? valueAt(operation.c(), at, values) : 0)
        : values[register];
  }

  /** Writes a register's bounds over a stretch of time, likewise, and those of its operands. */
  public void enclose(
      int register, double from, double to, double[] values, double[] low, double[] high) {
    if (register != time
        && variesWithTime(register)
        && nodes[register] instanceof Node.Operation operation) {
      for (int i = 1; i <= operation.operator().arity(); i++) {
        enclose(packedOperations[4 * register + i], from, to, values, low, high);
      }
      IntervalExtension.propagate(
          operation.operator(), low, high, operation.a(), operation.b(), operation.c(), register);
    } else {
      low[register] = register == time ? from : values[register];
      high[register] = register == time ? to : values[register];
    }
  }

  boolean isOperation(int register) {
    return packedOperations[4 * register] != NO_OPERATOR;
  }

  double evaluateOperation(int register, double[] values) {
    int at = 4 * register;
    return OPERATORS
        .get(packedOperations[at])
        .apply(
            values[packedOperations[at + 1]],
            values[packedOperations[at + 2]],
            values[packedOperations[at + 3]]);
  }

  /** Whether a register never changes. */
  public boolean isConstant(int register) {
    return constant.get(register);
  }

  /** What a register holds. */
  public Node node(int register) {
    return nodes[register];
  }
}
