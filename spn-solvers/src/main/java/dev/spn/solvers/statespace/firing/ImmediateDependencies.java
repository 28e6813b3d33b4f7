package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Finds, from the net's structure, which immediate transitions may fire after a timed one, and
 * which places decide how. The answers err on the side of too many.
 */
public final class ImmediateDependencies {

  /** A firing that may trigger this many depends on too many places to be worth caching. */
  private static final int MAX_TRIGGERED = 64;

  private final List<Transition> immediates = new ArrayList<>();

  /** For each immediate transition, the places in which a gain of tokens may enable it. */
  private final List<BitSet> enabledByGain = new ArrayList<>();

  /** For each immediate transition, the places in which a loss of tokens may enable it. */
  private final List<BitSet> enabledByLoss = new ArrayList<>();

  private final BitSet anyEnabledByGain = new BitSet();
  private final BitSet anyEnabledByLoss = new BitSet();

  ImmediateDependencies(Net net) {
    for (Transition transition : net.transitions()) {
      if (transition.isImmediate()) {
        BitSet gains = formulaPlaces(transition);
        BitSet losses = (BitSet) gains.clone();
        addArcs(transition, gains, losses);
        immediates.add(transition);
        enabledByGain.add(gains);
        enabledByLoss.add(losses);
        anyEnabledByGain.or(gains);
        anyEnabledByLoss.or(losses);
      }
    }
  }

  private static BitSet formulaPlaces(Transition transition) {
    BitSet places = new BitSet();
    for (Expression expression : transition.expressions()) {
      places.or(expression.places());
    }
    return places;
  }

  private static void addArcs(Transition transition, BitSet gains, BitSet losses) {
    for (Arc arc : transition.inputs()) {
      gains.set(arc.place().index());
    }
    for (Arc arc : transition.inhibitors()) {
      losses.set(arc.place().index());
    }
    for (Arc arc : transition.outputs()) {
      if (arc.place().capacity().isPresent()) {
        losses.set(arc.place().index());
      }
    }
  }

  /** Whether firing a transition in a tangible marking can enable an immediate transition. */
  boolean mayVanish(Transition transition) {
    return touches(transition.outputs(), anyEnabledByGain)
        || touches(transition.inputs(), anyEnabledByLoss);
  }

  /**
   * The places whose tokens decide everything about a timed firing in a tangible marking, and about
   * the immediate firings after it. Any other place can only gain tokens, by amounts that these
   * decide. Empty if too many immediate transitions may follow.
   */
  public Optional<BitSet> relevantPlaces(Transition timed) {
    BitSet triggered = triggeredIndices(timed);
    BitSet places = formulaPlaces(timed);
    addArcs(timed, places, places);
    for (int i = triggered.nextSetBit(0); i >= 0; i = triggered.nextSetBit(i + 1)) {
      places.or(enabledByGain.get(i));
      places.or(enabledByLoss.get(i));
    }
    return triggered.cardinality() < MAX_TRIGGERED ? Optional.of(places) : Optional.empty();
  }

  /**
   * The immediate transitions that may fire after a timed one. The list is complete only if the
   * transition has {@link #relevantPlaces}.
   */
  public List<Transition> triggeredBy(Transition timed) {
    return triggeredIndices(timed).stream().mapToObj(immediates::get).toList();
  }

  private BitSet triggeredIndices(Transition timed) {
    List<Transition> cascade = new ArrayList<>(List.of(timed));
    BitSet seen = new BitSet();
    for (int next = 0; next < cascade.size() && cascade.size() <= MAX_TRIGGERED; next++) {
      Transition fired = cascade.get(next);
      for (int i = mayVanish(fired) ? immediates.size() - 1 : -1; i >= 0; i--) {
        if (!seen.get(i)
            && (touches(fired.outputs(), enabledByGain.get(i))
                || touches(fired.inputs(), enabledByLoss.get(i)))) {
          seen.set(i);
          cascade.add(immediates.get(i));
        }
      }
    }
    return seen;
  }

  private static boolean touches(List<Arc> arcs, BitSet places) {
    for (Arc arc : arcs) {
      if (places.get(arc.place().index())) {
        return true;
      }
    }
    return false;
  }
}
