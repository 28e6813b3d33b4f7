package dev.spn.solvers.statespace.derivative;

import dev.spn.api.service.Cancellation;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.parametric.EdgeTable;
import dev.spn.solvers.statespace.successor.Expander;
import dev.spn.solvers.statespace.vanishing.VanishingGraph;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The firings of a state space by their timed transition, so that a change of one rate or weight
 * can be followed without a pass over the rest. A firing has an edge to each tangible marking that
 * it can end in.
 */
final class FiringIndex {
  /** Stands for the start of the net, among the transitions that lead to an immediate one. */
  static final int START = -1;

  /** For each transition, its first firing; the last entry is the number of them all. */
  final int[] starts;

  /** For each firing, its state and its first edge. */
  final int[] states;

  final int[] firstEdges;

  /** For each edge, the rate of its firing. */
  final double[] rates;

  /** For each transition, the number of its edges. */
  final int[] edgeCounts;

  private final EdgeTable edges;
  private final Map<Integer, Set<Integer>> leadingTo = new HashMap<>();

  FiringIndex(EdgeTable edges, Cancellation cancellation) {
    this.edges = edges;
    edgeCounts = new int[edges.space.net().transitions().size()];
    starts = new int[edgeCounts.length + 1];
    for (int state = 0, edge = 0; state < edges.ends.length; state++) {
      for (; edge < edges.ends[state]; edge++) {
        edgeCounts[edges.transitions[edge]]++;
        starts[edges.transitions[edge] + 1] += isFirst(state, edge) ? 1 : 0;
      }
    }
    for (int transition = 0; transition < edgeCounts.length; transition++) {
      starts[transition + 1] += starts[transition];
    }
    states = new int[starts[edgeCounts.length]];
    firstEdges = new int[states.length];
    rates = new double[edges.targets.length];
    fill(cancellation);
  }

  private boolean isFirst(int state, int edge) {
    return edge == edges.begin(state) || edges.transitions[edge] != edges.transitions[edge - 1];
  }

  private void fill(Cancellation cancellation) {
    Expander expander = new Expander(edges.space.packedNet, cancellation);
    SuccessorList successors = expander.successors;
    Expander.Observer noting =
        (graph, rate) -> noteImmediates(graph, successors.transitions[successors.count - 1]);
    expander.start((graph, rate) -> noteImmediates(graph, START));
    int[] next = starts.clone();
    for (int state = 0; state < edges.ends.length; state++) {
      EdgeTable.check(state, cancellation);
      successors.count = 0;
      expander.expand(edges.space.table, state, noting);
      System.arraycopy(successors.rates, 0, rates, edges.begin(state), successors.count);
      for (int edge = edges.begin(state); edge < edges.ends[state]; edge++) {
        if (isFirst(state, edge)) {
          int firing = next[edges.transitions[edge]]++;
          states[firing] = state;
          firstEdges[firing] = edge;
        }
      }
    }
  }

  private void noteImmediates(VanishingGraph graph, int timed) {
    for (int firing = 0; firing < graph.firstFiring[graph.nodes.size()]; firing++) {
      leadingTo.computeIfAbsent(graph.transitions[firing], key -> new TreeSet<>()).add(timed);
    }
  }

  /** The timed transitions, and {@link #START}, after which an immediate one fires somewhere. */
  Set<Integer> leadingTo(int immediate) {
    return leadingTo.getOrDefault(immediate, Set.of());
  }
}
