package dev.spn.core.behaviour;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import java.util.BitSet;
import java.util.List;

/** Where tokens still flow once some transitions have stopped, as the arcs tell. */
final class TokenFlow {
  private final List<Transition> stopped;
  private final BitSet stillTaken = new BitSet();
  private final BitSet stillGiven = new BitSet();

  TokenFlow(Net net, BitSet stoppedIndices) {
    stopped = stoppedIndices.stream().mapToObj(net.transitions()::get).toList();
    for (Transition each : net.transitions()) {
      if (!stoppedIndices.get(each.index())) {
        stillTaken.or(taken(each));
        stillGiven.or(given(each));
      }
    }
  }

  /**
   * The stopped transitions that form a side branch of a cycle that goes on, as the failures of a
   * burn-in period do. Such a branch starts with a transition that has its input tokens, and that a
   * condition has switched off.
   */
  BitSet switchedOffBranches(int[] marking) {
    BitSet branches = new BitSet();
    BitSet fed = new BitSet();
    for (int before = -1; before < branches.cardinality(); ) {
      before = branches.cardinality();
      for (Transition each : stopped) {
        BitSet taken = taken(each);
        boolean sharesFlow =
            taken.isEmpty() ? given(each).intersects(stillGiven) : taken.intersects(stillTaken);
        if (((sharesFlow && hasCondition(each)) || taken.intersects(fed))
            && taken.stream().allMatch(p -> stillTaken.get(p) || fed.get(p) || marking[p] > 0)) {
          branches.set(each.index());
          fed.or(given(each));
          fed.andNot(stillTaken);
        }
      }
    }
    return branches;
  }

  /** Whether a place no longer changes, and lies on a cycle of stopped transitions. */
  boolean isOnStoppedCycle(int place) {
    if (stillTaken.get(place) || stillGiven.get(place)) {
      return false;
    }
    BitSet reached = new BitSet();
    for (int before = -1; before < reached.cardinality() && !reached.get(place); ) {
      before = reached.cardinality();
      for (Transition each : stopped) {
        BitSet taken = taken(each);
        if (taken.get(place) || taken.intersects(reached)) {
          reached.or(given(each));
        }
      }
    }
    return reached.get(place);
  }

  /** Whether it reads tokens that it does not take: by a formula, an inhibitor or a test arc. */
  private static boolean hasCondition(Transition transition) {
    BitSet taken = taken(transition);
    return !transition.inhibitors().isEmpty()
        || transition.inputs().stream().anyMatch(transition.outputs()::contains)
        || transition.expressions().stream()
            .anyMatch(formula -> formula.places().stream().anyMatch(place -> !taken.get(place)));
  }

  /** The places that it may take tokens from. */
  static BitSet taken(Transition transition) {
    return unmatched(transition.inputs(), transition.outputs());
  }

  /** The places that it may add tokens to. */
  static BitSet given(Transition transition) {
    return unmatched(transition.outputs(), transition.inputs());
  }

  private static BitSet unmatched(List<Arc> arcs, List<Arc> opposite) {
    BitSet places = new BitSet();
    arcs.stream()
        .filter(arc -> !opposite.contains(arc))
        .forEach(arc -> places.set(arc.place().index()));
    return places;
  }
}
