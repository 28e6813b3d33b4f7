package dev.spn.solvers.markov.graph;

import dev.spn.api.statespace.Generator;
import java.util.Arrays;

/**
 * Orders states so that likely jumps lead forward, except where they close a cycle. One sweep then
 * carries probability along a whole path of them. It is a topological sort by depth-first search
 * through the predecessors, in O(entries).
 */
public final class FlowOrdering {
  /** A jump is likely if it has at least this share of the rate out of its state. */
  private static final double LIKELY = 0.2;

  private final Generator chain;
  private final boolean[] unvisited;

  /** The states to visit, and the complements of those that wait for their predecessors. */
  private int[] stack = new int[16];

  private int stackSize;

  private FlowOrdering(Generator chain) {
    this.chain = chain;
    unvisited = new boolean[chain.size()];
  }

  /** The given states in that order. Only the jumps between them count. */
  public static int[] of(Generator chain, int[] states) {
    return new FlowOrdering(chain).sort(states);
  }

  private int[] sort(int[] states) {
    for (int state : states) {
      unvisited[state] = true;
    }
    int[] order = new int[states.length];
    int placed = 0;
    for (int root : states) {
      push(root);
      while (stackSize > 0) {
        int state = stack[--stackSize];
        if (state < 0) {
          order[placed++] = ~state;
        } else if (unvisited[state]) {
          visit(state);
        }
      }
    }
    return order;
  }

  private void visit(int state) {
    unvisited[state] = false;
    push(~state);
    Generator.Columns columns = chain.columns(state);
    for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
      int source = columns.source(entry);
      if (unvisited[source] && columns.rate(entry) >= LIKELY * chain.exitRate(source)) {
        push(source);
      }
    }
  }

  private void push(int item) {
    stack = stackSize < stack.length ? stack : Arrays.copyOf(stack, 2 * stackSize);
    stack[stackSize++] = item;
  }
}
