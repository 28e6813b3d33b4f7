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

/**
 * All expressions of a net as one directed acyclic graph of registers, in topological order, with
 * the readers of each. It is immutable.
 *
 * <p>The compiled net's own evaluators compute everything for each marking, at one time. This graph
 * lets a path recompute only what a firing has changed, and tells when a condition on the time or
 * on a continuous variable will change by itself.
 */
public final class ExpressionGraph {
  private static final List<Operator> OPERATORS = List.of(Operator.values());
  private static final int NO_OPERATOR = -1;

  private final Node[] nodes;

  /**
   * An operator and three operands for each register. It repeats the nodes in compact form, since a
   * large net is bound by cache misses.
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

  /** The register of a parameter, if it can be set. */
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

  /** Whether a register changes between events. */
  public boolean variesWithTime(int register) {
    return timeVarying.get(register);
  }

  /** Whether a register is an operator applied to other registers. */
  public boolean isOperation(int register) {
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

  /** How a register gets its value. */
  public Node node(int register) {
    return nodes[register];
  }
}
