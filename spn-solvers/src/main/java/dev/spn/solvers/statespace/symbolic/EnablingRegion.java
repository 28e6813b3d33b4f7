package dev.spn.solvers.statespace.symbolic;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A box of markings, given as a range of tokens for each place, in which a timed transition's guard
 * is sure to hold and its rate to be positive. Within it, enabling is a condition on each place
 * alone, as saturation needs. The box grows from the initial marking, one place at a time, for as
 * long as interval arithmetic can prove that.
 */
final class EnablingRegion {
  private final List<Incidence> incidences;

  /** The places whose ranges restrict the transition. */
  private final BitSet narrowed = new BitSet();

  private final int[] least;
  private final int[] most;
  private final List<Expression> conditions;

  private EnablingRegion(Transition transition, Expression rate, int[] initial) {
    incidences = transition.incidences();
    conditions = Stream.concat(transition.guard().stream(), Stream.of(rate)).toList();
    least = initial;
    for (Incidence incidence : incidences) {
      int place = incidence.place().index();
      least[place] = Math.max(least[place], incidence.least());
    }
    most = least.clone();
  }

  /**
   * The region; empty unless the transition has fixed arcs and a rate, and its conditions hold in
   * the initial marking once the input places have enough tokens.
   */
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
    if (!region.conditionsHold()) {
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

  /** The places that its arcs touch, and those whose ranges restrict it. */
  int[] places() {
    BitSet places = (BitSet) narrowed.clone();
    incidences.forEach(incidence -> places.set(incidence.place().index()));
    return places.stream().toArray();
  }

  /** The transition restricted to this region, for a diagram with these levels by place. */
  Saturation.Event toEvent(int[] levels) {
    IntSummaryStatistics range = ForceOrdering.range(levels, places());
    Saturation.Event event = new Saturation.Event(range.getMin(), range.getMax());
    for (Incidence incidence : incidences) {
      int at = levels[incidence.place().index()] - event.top;
      event.least[at] = incidence.least();
      event.most[at] = incidence.most();
      event.change[at] = incidence.change().orElseThrow();
    }
    for (int place : narrowed.stream().toArray()) {
      int at = levels[place] - event.top;
      event.least[at] = Math.max(event.least[at], least[place]);
      event.most[at] = Math.min(event.most[at], most[place]);
    }
    return event;
  }

  private void widen(int place) {
    int start = least[place];
    int unlimited = Math.max(start, Saturation.MAX_TOKENS);
    if (!tryExtend(least, place, 0)) {
      extendTowards(least, place, 0);
    }
    if (!tryExtend(most, place, unlimited)) {
      extendTowards(most, place, unlimited);
    }
    narrowed.set(place, least[place] > 0 || most[place] < unlimited);
  }

  /**
   * Moves one end of a range, by bisection, as near as it can go to a value at which the proof
   * fails.
   */
  private void extendTowards(int[] ends, int place, int tooFar) {
    int failing = tooFar;
    // The neighbouring value is tried first, since most conditions fail there already.
    int next = ends[place] + Integer.signum(failing - ends[place]);
    while (Math.abs(failing - ends[place]) > 1) {
      if (!tryExtend(ends, place, next)) {
        failing = next;
      }
      next = (ends[place] + failing) / 2;
    }
  }

  /** Moves one end of a range if the conditions still hold throughout, and says whether it did. */
  private boolean tryExtend(int[] ends, int place, int to) {
    int before = ends[place];
    ends[place] = to;
    if (to == before || conditionsHold()) {
      return true;
    }
    ends[place] = before;
    return false;
  }

  private boolean conditionsHold() {
    return conditions.stream().allMatch(condition -> condition.estimate(this::tokens).lower() > 0);
  }

  private Estimate tokens(Expression leaf) {
    int place = ((Expression.Tokens) leaf).place();
    return new Estimate(least[place], least[place], most[place], Accuracy.BOUNDED);
  }
}
