package dev.spn.solvers.check;

import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.TarjanComponents;
import dev.spn.solvers.runtime.PeriodicCheck;
import dev.spn.solvers.statespace.explicit.ReachabilityGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Liveness and reversibility, from the bottom strongly connected components of a complete
 * reachability graph. Every marking leads into one, so a transition is live exactly if it fires in
 * each. The time is linear in the graph.
 */
final class LivenessAnalysis {

  /** Whether the initial marking can be reached again from every marking. */
  final boolean reversible;

  /** The transitions that can fire again from every reachable marking. */
  final BitSet live = new BitSet();

  /** A marking from which only immediate transitions ever fire, or -1. */
  int timelessTrap = -1;

  /**
   * The graph with its edges reversed, which has the same components. The search for them reads
   * columns, and the graph stores rows.
   */
  private record Reversed(ReachabilityGraph graph) implements Generator, Generator.Columns {
    @Override
    public int size() {
      return graph.size();
    }

    @Override
    public long entries() {
      return graph.firstEdge(size());
    }

    @Override
    public double exitRate(int state) {
      return 1;
    }

    @Override
    public Columns columns(int state) {
      return this;
    }

    @Override
    public int endState() {
      return size();
    }

    @Override
    public int begin(int state) {
      return graph.firstEdge(state);
    }

    @Override
    public int end(int state) {
      return graph.firstEdge(state + 1);
    }

    @Override
    public int source(int entry) {
      return graph.target(entry);
    }

    @Override
    public double rate(int entry) {
      return 1;
    }
  }

  LivenessAnalysis(ReachabilityGraph graph, int transitions, Cancellation cancellation) {
    PeriodicCheck check = new PeriodicCheck(cancellation);
    Reversed reversed = new Reversed(graph);
    TarjanComponents components = new TarjanComponents(reversed);
    reversible = components.count() == 1;
    BitSet hasExit = new BitSet();
    reversed.forEachRate(
        (target, marking, rate) -> {
          if (components.of(target) != components.of(marking)) {
            hasExit.set(components.of(marking));
          }
        });
    // The markings of each component, as a linked list in two arrays.
    int[] first = new int[components.count()];
    int[] next = new int[graph.size()];
    Arrays.fill(first, -1);
    for (int marking = graph.size() - 1; marking >= 0; marking--) {
      next[marking] = first[components.of(marking)];
      first[components.of(marking)] = marking;
    }
    live.set(0, transitions);
    for (int bottom = hasExit.nextClearBit(0);
        bottom < first.length;
        bottom = hasExit.nextClearBit(bottom + 1)) {
      BitSet fired = new BitSet();
      boolean timeless = true;
      for (int marking = first[bottom]; marking >= 0; marking = next[marking]) {
        timeless &= graph.isVanishing(marking);
        if (fired.nextClearBit(0) < transitions && !live.isEmpty()) {
          IntStream.of(graph.transitions(marking)).forEach(fired::set);
          check.after(10.0 * transitions);
        }
      }
      live.and(fired);
      timelessTrap = timeless ? first[bottom] : timelessTrap;
    }
  }
}
