package dev.spn.solvers.statespace.derivative;

import dev.spn.api.service.Cancellation;
import dev.spn.solvers.runtime.PeriodicCheck;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.parametric.EdgeTable;
import dev.spn.solvers.statespace.successor.Expander;
import dev.spn.solvers.statespace.vanishing.VanishingGraph;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Indexes the firings of a state space by timed transition, so that the derivative of one rate or
 * weight needs no pass over the others. A firing is a pair of a state and an enabled timed
 * transition; it has an edge to each tangible marking in which it can end.
 */
final class FiringIndex {
  /** Stands for the start of the net, among the transitions that lead to an immediate one. */
  static final int START = -1;

  /** For each transition, its first firing; the last entry is the number of all firings. */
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
    edgeCounts = new int[edges.space().net().transitions().size()];
    starts = new int[edgeCounts.length + 1];
    for (int state = 0, edge = 0; state < edges.space().size(); state++) {
      for (; edge < edges.end(state); edge++) {
        edgeCounts[edges.transition(edge)]++;
        starts[edges.transition(edge) + 1] += isFirst(state, edge) ? 1 : 0;
      }
    }
    for (int transition = 0; transition < edgeCounts.length; transition++) {
      starts[transition + 1] += starts[transition];
    }
    states = new int[starts[edgeCounts.length]];
    firstEdges = new int[states.length];
    rates = new double[edges.size()];
    fill(cancellation);
  }

  private boolean isFirst(int state, int edge) {
    return edge == edges.begin(state) || edges.transition(edge) != edges.transition(edge - 1);
  }

  private void fill(Cancellation cancellation) {
    Expander expander = new Expander(edges.space().packedNet(), cancellation);
    SuccessorList successors = expander.successors();
    Expander.Observer noting =
        (graph, rate) -> noteImmediates(graph, successors.transition(successors.size() - 1));
    expander.start((graph, rate) -> noteImmediates(graph, START));
    PeriodicCheck check = new PeriodicCheck(cancellation);
    int[] next = starts.clone();
    for (int state = 0; state < edges.space().size(); state++) {
      check.after(100.0 + edgeCounts.length);
      successors.clear();
      expander.expand(edges.space().table(), state, noting);
      for (int edge = edges.begin(state); edge < edges.end(state); edge++) {
        rates[edge] = successors.rate(edge - edges.begin(state));
        if (isFirst(state, edge)) {
          int firing = next[edges.transition(edge)]++;
          states[firing] = state;
          firstEdges[firing] = edge;
        }
      }
    }
  }

  private void noteImmediates(VanishingGraph graph, int timed) {
    for (int firing = 0; firing < graph.firings(); firing++) {
      leadingTo.computeIfAbsent(graph.transition(firing), key -> new TreeSet<>()).add(timed);
    }
  }

  /**
   * The timed transitions, and perhaps {@link #START}, after which an immediate one fires in some
   * state.
   */
  Set<Integer> leadingTo(int immediate) {
    return leadingTo.getOrDefault(immediate, Set.of());
  }
}
