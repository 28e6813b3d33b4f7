package dev.spn.solvers.statespace.symbolic;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A range of tokens for each place, within which a timed transition's guard is sure to hold and its
 * rate to be positive. It grows from the initial marking, a place at a time, for as long as
 * interval arithmetic can prove that.
 */
final class EnablingRegion {
  final Transition transition;

  /** The places whose ranges matter. */
  final BitSet narrowed = new BitSet();

  final int[] least;
  final int[] most;
  private final List<Expression> conditions;

  private EnablingRegion(Transition transition, Expression rate, int[] initial) {
    this.transition = transition;
    conditions = Stream.concat(transition.guard().stream(), Stream.of(rate)).toList();
    least = initial;
    for (Arc arc : transition.inputs()) {
      int place = arc.place().index();
      least[place] = Math.max(least[place], arc.fixedWeight().orElseThrow());
    }
    most = least.clone();
  }

  /** None unless the transition has fixed arcs and a rate, and is open where the region starts. */
  static Optional<EnablingRegion> of(Transition transition, CompiledNet compiled) {
    Optional<Expression> rate = compiled.rate(transition);
    if (rate.isEmpty()
        || transition.servers().constantValue().orElseThrow() < 1
        || transition.expressions().stream().anyMatch(Expression::readsTime)
        || arcs(transition).anyMatch(arc -> arc.fixedWeight().isEmpty())) {
      return Optional.empty();
    }
    EnablingRegion region =
        new EnablingRegion(transition, rate.get(), compiled.net().initialMarking());
    if (!region.isOpen()) {
      return Optional.empty();
    }
    BitSet read = new BitSet();
    region.conditions.forEach(condition -> read.or(condition.places()));
    read.stream().forEach(region::widen);
    return Optional.of(region);
  }

  private static Stream<Arc> arcs(Transition transition) {
    return Stream.of(transition.inputs(), transition.outputs(), transition.inhibitors())
        .flatMap(List::stream);
  }

  /** The places that its arcs touch, and those whose ranges matter. */
  int[] places() {
    BitSet places = (BitSet) narrowed.clone();
    arcs(transition).forEach(arc -> places.set(arc.place().index()));
    return places.stream().toArray();
  }

  private void widen(int place) {
    int start = least[place];
    int any = Math.max(start, Saturation.MOST_TOKENS);
    if (!stretch(least, place, 0)) {
      stretchTowards(least, place, 0);
    }
    if (!stretch(most, place, any)) {
      stretchTowards(most, place, any);
    }
    narrowed.set(place, least[place] > 0 || most[place] < any);
  }

  /** Moves one end of a range, by bisection, as near as it can go to a value that is too far. */
  private void stretchTowards(int[] ends, int place, int tooFar) {
    int closed = tooFar;
    // The next value first, since most places that matter allow no other.
    int next = ends[place] + Integer.signum(closed - ends[place]);
    while (Math.abs(closed - ends[place]) > 1) {
      if (!stretch(ends, place, next)) {
        closed = next;
      }
      next = (ends[place] + closed) / 2;
    }
  }

  /** Moves one end of a range, if the region then stays open. */
  private boolean stretch(int[] ends, int place, int to) {
    int before = ends[place];
    ends[place] = to;
    if (to == before || isOpen()) {
      return true;
    }
    ends[place] = before;
    return false;
  }

  private boolean isOpen() {
    return conditions.stream().allMatch(condition -> condition.estimate(this::tokens).lower() > 0);
  }

  private Estimate tokens(Expression leaf) {
    int place = ((Expression.Tokens) leaf).place();
    return new Estimate(least[place], least[place], most[place], Accuracy.BOUNDED);
  }
}
