package dev.spn.cpn.bdd;

import dev.spn.api.service.Cancellation;
import dev.spn.cpn.faulttree.FaultTree;
import dev.spn.cpn.faulttree.Gate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The reduced ordered binary decision diagram (BDD) of a fault tree's top event. The variables are
 * ordered as a depth-first walk meets the events, taking the largest input of each gate first.
 */
public final class FaultTreeBdd {
  private static final int AND = -1;
  private static final int OR = -2;
  private static final int XOR = -3;

  final NodeTable nodes;
  final int root;

  /** The event at each level. */
  final List<Integer> events = new ArrayList<>();

  private final Map<Gate, Integer> built = new HashMap<>();

  private final Map<Gate, Double> leaves = new HashMap<>();

  /** Builds the diagram, bottom up from the gates. */
  public FaultTreeBdd(FaultTree tree, Cancellation cancellation) {
    nodes = new NodeTable(cancellation);
    root = build(tree.top());
  }

  int and(int a, int b) {
    return apply(AND, a, b);
  }

  /** Whether no gate negates, so that the top event occurs whenever a cut set has failed. */
  boolean isCoherent() {
    return built.keySet().stream()
        .noneMatch(gate -> gate.kind == Gate.Kind.NOT || gate.kind == Gate.Kind.XOR);
  }

  int or(int a, int b) {
    return apply(OR, a, b);
  }

  private int build(Gate gate) {
    Integer known = built.get(gate);
    if (known != null) {
      return known;
    }
    List<Integer> inputs = new ArrayList<>();
    for (Gate input :
        gate.inputs.stream().sorted(Comparator.comparingDouble(this::leaves).reversed()).toList()) {
      inputs.add(build(input));
    }
    inputs.sort(Comparator.comparingInt(nodes::level).reversed());
    int result =
        switch (gate.kind) {
          case EVENT -> event(gate.number);
          case NOT -> apply(XOR, inputs.get(0), 1);
          case XOR -> inputs.stream().reduce(0, (a, b) -> apply(XOR, a, b));
          case AT_LEAST -> atLeast(gate.number, inputs);
        };
    built.put(gate, result);
    return result;
  }

  /** The events below a gate, each as often as it is reached. */
  private double leaves(Gate gate) {
    Double known = leaves.get(gate);
    if (known == null) {
      known = gate.inputs.isEmpty() ? 1 : gate.inputs.stream().mapToDouble(this::leaves).sum();
      leaves.put(gate, known);
    }
    return known;
  }

  private int event(int number) {
    events.add(number);
    return nodes.bddNode(events.size() - 1, 0, 1);
  }

  /**
   * The BDD for "at least {@code least} of the inputs", by dynamic programming over the count.
   * Counts that can no longer reach {@code least} are skipped.
   */
  private int atLeast(int least, List<Integer> inputs) {
    int[] reached = new int[least + 1];
    reached[0] = 1;
    for (int i = 0; i < inputs.size(); i++) {
      for (int count = Math.min(least, i + 1);
          count >= Math.max(1, least - (inputs.size() - 1 - i));
          count--) {
        reached[count] = orBoth(reached[count], inputs.get(i), reached[count - 1]);
      }
    }
    return reached[least];
  }

  /** {@code a || (b && c)}, without the nodes of the conjunction. */
  private int orBoth(int a, int b, int c) {
    if (a == 1 || b == 0 || c == 0 || a == b || a == c) {
      return a;
    }
    if (a == 0 || b == 1 || c == 1) {
      return a == 0 ? apply(AND, b, c) : or(a, b == 1 ? c : b);
    }
    int known = nodes.cached(a, b, c);
    if (known != NodeTable.MISS) {
      return known;
    }
    int level = Math.min(nodes.level(a), Math.min(nodes.level(b), nodes.level(c)));
    int low = orBoth(nodes.low(a, level), nodes.low(b, level), nodes.low(c, level));
    int high = orBoth(nodes.high(a, level), nodes.high(b, level), nodes.high(c, level));
    return nodes.remember(a, b, c, nodes.bddNode(level, low, high));
  }

  private int apply(int operation, int one, int other) {
    int a = Math.min(one, other);
    int b = Math.max(one, other);
    if (a == b) {
      return operation == XOR ? 0 : a;
    }
    if (a == 0 || (a == 1 && operation != XOR)) {
      return (a == 0) == (operation == AND) ? a : b;
    }
    int known = nodes.cached(operation, a, b);
    if (known != NodeTable.MISS) {
      return known;
    }
    int level = Math.min(nodes.level(a), nodes.level(b));
    int low = apply(operation, nodes.low(a, level), nodes.low(b, level));
    int high = apply(operation, nodes.high(a, level), nodes.high(b, level));
    return nodes.remember(operation, a, b, nodes.bddNode(level, low, high));
  }
}
