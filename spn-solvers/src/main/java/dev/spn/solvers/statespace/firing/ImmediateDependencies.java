package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Which immediate transitions a firing can set off, by the net's structure. */
public final class ImmediateDependencies {
  /** A longer cascade reads too much of the marking to be worth remembering. */
  private static final int MOST_FOLLOWERS = 64;

  private final List<Transition> immediates = new ArrayList<>();

  /** For each immediate transition, the places in which more tokens may enable it, and fewer. */
  private final List<BitSet> whenGiven = new ArrayList<>();

  private final List<BitSet> whenTaken = new ArrayList<>();
  private final BitSet anyWhenGiven = new BitSet();
  private final BitSet anyWhenTaken = new BitSet();

  ImmediateDependencies(Net net) {
    for (Transition transition : net.transitions()) {
      if (transition.isImmediate()) {
        BitSet given = formulaPlaces(transition);
        BitSet taken = (BitSet) given.clone();
        addArcs(transition, given, taken);
        immediates.add(transition);
        whenGiven.add(given);
        whenTaken.add(taken);
        anyWhenGiven.or(given);
        anyWhenTaken.or(taken);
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

  private static void addArcs(Transition transition, BitSet given, BitSet taken) {
    for (Arc arc : transition.inputs()) {
      given.set(arc.place().index());
    }
    for (Arc arc : transition.inhibitors()) {
      taken.set(arc.place().index());
    }
    for (Arc arc : transition.outputs()) {
      if (arc.place().capacity().isPresent()) {
        taken.set(arc.place().index());
      }
    }
  }

  /** Whether firing it in a tangible marking can enable an immediate transition. */
  boolean mayVanish(Transition transition) {
    return touches(transition.outputs(), anyWhenGiven)
        || touches(transition.inputs(), anyWhenTaken);
  }

  /**
   * The places that decide all about a firing in a tangible marking, and about the immediate ones
   * after it. The other places only gain tokens. Empty if too many transitions may follow.
   */
  public Optional<BitSet> scope(Transition timed) {
    BitSet followers = followerNumbers(timed);
    BitSet scope = formulaPlaces(timed);
    addArcs(timed, scope, scope);
    for (int i = followers.nextSetBit(0); i >= 0; i = followers.nextSetBit(i + 1)) {
      scope.or(whenGiven.get(i));
      scope.or(whenTaken.get(i));
    }
    return followers.cardinality() < MOST_FOLLOWERS ? Optional.of(scope) : Optional.empty();
  }

  /** The immediate transitions that may fire after one that has a scope. */
  public List<Transition> followers(Transition timed) {
    return followerNumbers(timed).stream().mapToObj(immediates::get).toList();
  }

  private BitSet followerNumbers(Transition timed) {
    List<Transition> cascade = new ArrayList<>(List.of(timed));
    BitSet seen = new BitSet();
    for (int next = 0; next < cascade.size() && cascade.size() <= MOST_FOLLOWERS; next++) {
      Transition fired = cascade.get(next);
      for (int i = mayVanish(fired) ? immediates.size() - 1 : -1; i >= 0; i--) {
        if (!seen.get(i)
            && (touches(fired.outputs(), whenGiven.get(i))
                || touches(fired.inputs(), whenTaken.get(i)))) {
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
