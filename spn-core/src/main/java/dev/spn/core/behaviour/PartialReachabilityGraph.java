package dev.spn.core.behaviour;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A bounded part of the reachability graph from one marking, with vanishing markings and without
 * clocks. The search alternates between breadth first and depth first, to see both near and deep
 * markings.
 */
final class PartialReachabilityGraph {
  /** The work allowed per marking of the limit, counted in transitions tested and places copied. */
  private static final int WORK_PER_MARKING = 500;

  final List<Node> nodes = new ArrayList<>();
  final List<Edge> edges = new ArrayList<>();

  private final Map<IntBuffer, Node> byMarking = new HashMap<>();
  private final Deque<Node> open = new ArrayDeque<>();
  private boolean isComplete = true;
  private boolean wasStopped;

  /** A marking. One that was not expanded is neither tangible nor vanishing. */
  static final class Node {
    final int index;
    final int[] marking;
    final List<Edge> out = new ArrayList<>();
    final List<Edge> in = new ArrayList<>();
    boolean isTangible;
    boolean isVanishing;

    private Node(int index, int[] marking) {
      this.index = index;
      this.marking = marking;
    }
  }

  /** A firing. */
  record Edge(Node source, int transition, Node target) {}

  /**
   * Expands at most {@code maxMarkings} markings, and stops early at a tangible one that passes
   * {@code stopsAt}.
   */
  PartialReachabilityGraph(
      FiringRule rule, int transitions, int[] start, int maxMarkings, Predicate<int[]> stopsAt) {
    int[] enabled = new int[transitions];
    double[] intensities = new double[transitions];
    node(start);
    long work = 0;
    for (int done = 0; !open.isEmpty() && !wasStopped; done++) {
      if (done == maxMarkings || work > (long) maxMarkings * WORK_PER_MARKING) {
        isComplete = false;
        return;
      }
      Node node = done % 2 == 0 ? open.removeFirst() : open.removeLast();
      try {
        int count = rule.immediates(node.marking, enabled, intensities);
        boolean isVanishing = count > 0;
        wasStopped = !isVanishing && stopsAt.test(node.marking);
        count = isVanishing ? count : rule.timed(node.marking, enabled, intensities);
        for (int i = 0; i < count; i++) {
          // Depth-first steps take the last successor, so the order is rotated to let every
          // transition be last in turn.
          int transition = enabled[(i + done / 2) % count];
          int[] successor = new int[start.length];
          rule.fire(transition, node.marking, successor);
          add(new Edge(node, transition, node(successor)));
        }
        node.isVanishing = isVanishing;
        node.isTangible = !isVanishing;
        work += transitions + (long) count * start.length;
      } catch (ModelException | AnalysisException e) {
        // A formula fails here. Either the real delays never lead to this marking, or the formula
        // reads a continuous variable.
        isComplete = false;
      }
    }
  }

  private Node node(int[] marking) {
    return byMarking.computeIfAbsent(
        IntBuffer.wrap(marking),
        key -> {
          Node node = new Node(nodes.size(), marking);
          nodes.add(node);
          open.add(node);
          return node;
        });
  }

  private void add(Edge edge) {
    edges.add(edge);
    edge.source.out.add(edge);
    edge.target.in.add(edge);
  }

  /** Whether it has every marking that can be reached. */
  boolean isComplete() {
    return isComplete && !wasStopped;
  }

  /** Whether it came to a marking that passes the test. */
  boolean wasStopped() {
    return wasStopped;
  }

  boolean hasDeadlock() {
    return nodes.stream().anyMatch(node -> node.isTangible && node.out.isEmpty());
  }

  Optional<Node> find(int[] marking) {
    return Optional.ofNullable(byMarking.get(IntBuffer.wrap(marking)));
  }

  /**
   * The indices of the nodes from which one of the targets can be reached, the targets included.
   */
  BitSet ancestors(List<Node> targets) {
    BitSet seen = new BitSet();
    targets.forEach(target -> search(target, seen, node -> node.in, Edge::source));
    return seen;
  }

  /** Each node's strongly connected component, by Kosaraju's algorithm. */
  int[] components() {
    List<Node> finished = search(nodes.get(0), new BitSet(), node -> node.out, Edge::target);
    int[] components = new int[nodes.size()];
    BitSet seen = new BitSet();
    for (int i = finished.size() - 1; i >= 0; i--) {
      for (Node member : search(finished.get(i), seen, node -> node.in, Edge::source)) {
        components[member.index] = i;
      }
    }
    return components;
  }

  /** A depth-first search of the nodes not yet seen, which it lists as it finishes them. */
  private static List<Node> search(
      Node root, BitSet seen, Function<Node, List<Edge>> edgesAt, Function<Edge, Node> farEnd) {
    record Visit(Node node, Iterator<Edge> edges) {}
    List<Node> finished = new ArrayList<>();
    Deque<Visit> stack = new ArrayDeque<>();
    for (Node next = root; ; next = farEnd.apply(stack.element().edges.next())) {
      if (!seen.get(next.index)) {
        seen.set(next.index);
        stack.push(new Visit(next, edgesAt.apply(next).iterator()));
      }
      while (!stack.isEmpty() && !stack.element().edges.hasNext()) {
        finished.add(stack.pop().node);
      }
      if (stack.isEmpty()) {
        return finished;
      }
    }
  }
}
