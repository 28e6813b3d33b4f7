package dev.spn.solvers.check;

import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.TarjanComponents;
import dev.spn.solvers.runtime.PeriodicCheck;
import dev.spn.solvers.statespace.explicit.ReachabilityGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** What the closed components of a complete graph say: every run ends up in one, and covers it. */
final class LivenessAnalysis {
  final boolean reversible;

  /** The transitions that can fire again from every reachable marking. */
  final BitSet live = new BitSet();

  /** A marking from which only immediate transitions ever fire, or -1. */
  int timelessTrap = -1;

  /** The graph as the search for components takes it. Reversing the edges changes no component. */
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
    BitSet open = new BitSet();
    reversed.forEachRate(
        (target, marking, rate) -> {
          if (components.of(target) != components.of(marking)) {
            open.set(components.of(marking));
          }
        });
    // Each closed component's markings, as a list that is linked through an array.
    int[] first = new int[components.count()];
    int[] next = new int[graph.size()];
    Arrays.fill(first, -1);
    for (int marking = graph.size() - 1; marking >= 0; marking--) {
      next[marking] = first[components.of(marking)];
      first[components.of(marking)] = marking;
    }
    live.set(0, transitions);
    for (int closed = open.nextClearBit(0);
        closed < first.length;
        closed = open.nextClearBit(closed + 1)) {
      BitSet firing = new BitSet();
      boolean timeless = true;
      for (int marking = first[closed]; marking >= 0; marking = next[marking]) {
        timeless &= graph.isVanishing(marking);
        if (firing.nextClearBit(0) < transitions && !live.isEmpty()) {
          IntStream.of(graph.transitions(marking)).forEach(firing::set);
          check.after(10.0 * transitions);
        }
      }
      live.and(firing);
      timelessTrap = timeless ? first[closed] : timelessTrap;
    }
  }
}
