package dev.spn.cpn.bdd;

import dev.spn.api.service.Cancellation;
import dev.spn.cpn.tree.FaultTree;
import dev.spn.cpn.tree.Gate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The binary decision diagram of a tree. Its events are in the order in which a depth-first walk
 * meets them.
 */
public final class TopEvent {
  private static final int AND = 1;
  private static final int OR = 2;
  private static final int XOR = 3;

  final Nodes nodes;
  final int root;

  /** The event at each level. */
  final List<Integer> events = new ArrayList<>();

  private final Map<Gate, Integer> built = new HashMap<>();

  /** Builds it. */
  public TopEvent(FaultTree tree, Cancellation cancellation) {
    nodes = new Nodes(cancellation);
    root = build(tree.top());
  }

  int or(int a, int b) {
    return apply(OR, a, b);
  }

  private int build(Gate gate) {
    Integer known = built.get(gate);
    if (known != null) {
      return known;
    }
    // A gate's own events come before those of its gates: joining them is then one node each.
    gate.inputs.stream().filter(input -> input.kind == Gate.Kind.EVENT).forEach(this::build);
    List<Integer> inputs = new ArrayList<>();
    for (Gate input : gate.inputs) {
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

  private int event(int number) {
    events.add(number);
    return nodes.decision(events.size() - 1, 0, 1);
  }

  /** Only the counts that can still lead to the one that is wanted are kept up. */
  private int atLeast(int least, List<Integer> inputs) {
    int[] reached = new int[least + 1];
    reached[0] = 1;
    for (int i = 0; i < inputs.size(); i++) {
      for (int count = Math.min(least, i + 1);
          count >= Math.max(1, least - (inputs.size() - 1 - i));
          count--) {
        reached[count] = or(reached[count], apply(AND, inputs.get(i), reached[count - 1]));
      }
    }
    return reached[least];
  }

  private int apply(int operation, int a, int b) {
    if (a > b) {
      return apply(operation, b, a);
    }
    if (a == b) {
      return operation == XOR ? 0 : a;
    }
    if (a == 0 || (a == 1 && operation != XOR)) {
      return (a == 0) == (operation == AND) ? a : b;
    }
    int known = nodes.cached(operation, a, b);
    if (known != Nodes.MISS) {
      return known;
    }
    int level = Math.min(nodes.level(a), nodes.level(b));
    boolean splitsA = nodes.level(a) == level;
    boolean splitsB = nodes.level(b) == level;
    int low = apply(operation, splitsA ? nodes.low(a) : a, splitsB ? nodes.low(b) : b);
    int high = apply(operation, splitsA ? nodes.high(a) : a, splitsB ? nodes.high(b) : b);
    return nodes.remember(operation, a, b, nodes.decision(level, low, high));
  }
}
