package dev.spn.sim.reachability;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** A directed graph, as a list of edges. */
final class ClosedClassSearch {
  private final IntStream.Builder sources = IntStream.builder();
  private final IntStream.Builder targets = IntStream.builder();

  /** The edges at each node, as linked lists. */
  private static final class Links {
    final int[] first;
    final int[] next;
    final int[] far;
    final int[] stack;

    Links(int nodes, int[] near, int[] far) {
      this.far = far;
      first = new int[nodes];
      next = new int[near.length];
      stack = new int[nodes];
      Arrays.fill(first, -1);
      for (int edge = 0; edge < near.length; edge++) {
        next[edge] = first[near[edge]];
        first[near[edge]] = edge;
      }
    }

    /** Adds what a node leads to; false if it was in the set already. */
    boolean spread(int start, BitSet seen) {
      if (seen.get(start)) {
        return false;
      }
      seen.set(start);
      stack[0] = start;
      for (int size = 1; size > 0; ) {
        for (int edge = first[stack[--size]]; edge >= 0; edge = next[edge]) {
          if (!seen.get(far[edge])) {
            seen.set(far[edge]);
            stack[size++] = far[edge];
          }
        }
      }
      return true;
    }
  }

  void add(int from, int to) {
    sources.add(from);
    targets.add(to);
  }

  /**
   * The nodes that can be reached again from all that they reach. No edge can be added after this.
   *
   * <p>Backward searches cover the graph, and no root reaches an earlier one. Every node reaches
   * some root, so a root that reaches no later one either is in a closed class.
   */
  BitSet closedClasses(int nodes) {
    int[] from = sources.build().toArray();
    int[] to = targets.build().toArray();
    Links backward = new Links(nodes, to, from);
    Links forward = new Links(nodes, from, to);
    BitSet seen = new BitSet();
    BitSet roots = new BitSet();
    for (int node = 0; node < nodes; node++) {
      roots.set(node, backward.spread(node, seen));
    }
    seen.clear();
    BitSet closed = new BitSet();
    for (int root = roots.length() - 1; root >= 0; root = roots.previousSetBit(root - 1)) {
      if (backward.spread(root, seen)) {
        forward.spread(root, closed);
      }
    }
    return closed;
  }
}
