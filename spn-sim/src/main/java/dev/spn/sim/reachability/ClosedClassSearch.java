package dev.spn.sim.reachability;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Finds the closed classes (bottom strongly connected components) of a directed graph, in linear
 * time.
 */
final class ClosedClassSearch {
  private final IntStream.Builder sources = IntStream.builder();
  private final IntStream.Builder targets = IntStream.builder();

  /** The edges that leave each node, as linked lists. */
  private static final class Adjacency {
    final int[] first;
    final int[] next;
    final int[] heads;
    final int[] stack;

    Adjacency(int nodes, int[] tails, int[] heads) {
      this.heads = heads;
      first = new int[nodes];
      next = new int[tails.length];
      stack = new int[nodes];
      Arrays.fill(first, -1);
      for (int edge = 0; edge < tails.length; edge++) {
        next[edge] = first[tails[edge]];
        first[tails[edge]] = edge;
      }
    }

    /** Adds to the set what a node leads to. Returns false if the node was in it already. */
    boolean markReachable(int start, BitSet seen) {
      if (seen.get(start)) {
        return false;
      }
      seen.set(start);
      stack[0] = start;
      for (int size = 1; size > 0; ) {
        for (int edge = first[stack[--size]]; edge >= 0; edge = next[edge]) {
          if (!seen.get(heads[edge])) {
            seen.set(heads[edge]);
            stack[size++] = heads[edge];
          }
        }
      }
      return true;
    }
  }

  void addEdge(int from, int to) {
    sources.add(from);
    targets.add(to);
  }

  /**
   * The nodes of all closed classes. No edge can be added after this.
   *
   * <p>Backward searches from a series of roots cover the graph, and no root reaches an earlier
   * one. Every node reaches some root, so a root that reaches no later one either is in a closed
   * class.
   */
  BitSet closedClasses(int nodes) {
    int[] from = sources.build().toArray();
    int[] to = targets.build().toArray();
    Adjacency backward = new Adjacency(nodes, to, from);
    Adjacency forward = new Adjacency(nodes, from, to);
    BitSet seen = new BitSet();
    BitSet roots = new BitSet();
    for (int node = 0; node < nodes; node++) {
      roots.set(node, backward.markReachable(node, seen));
    }
    seen.clear();
    BitSet closed = new BitSet();
    for (int root = roots.length() - 1; root >= 0; root = roots.previousSetBit(root - 1)) {
      if (backward.markReachable(root, seen)) {
        forward.markReachable(root, closed);
      }
    }
    return closed;
  }
}
