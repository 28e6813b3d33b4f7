package dev.spn.api.net;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * What a transition asks of one place, and what its firing does to it: its entry of the incidence
 * matrix, with the range of tokens in which it can be enabled.
 *
 * <p>The range follows from the arcs of {@linkplain Arc#fixedWeight fixed weight} alone. Where all
 * weights are fixed, the arcs and capacities enable the transition exactly when each of its places
 * holds from {@link #least} to {@link #most} tokens. Any other arc can only disable it further.
 */
public final class Incidence {
  private static final Expression NO_ARC = new Expression.Constant(0);

  private final Place place;
  private Expression taken = NO_ARC;
  private Expression given = NO_ARC;
  private OptionalInt fixedTaken = OptionalInt.of(0);
  private OptionalInt fixedGiven = OptionalInt.of(0);
  private OptionalInt fixedInhibitor = OptionalInt.empty();

  private Incidence(Place place) {
    this.place = place;
  }

  static List<Incidence> of(Transition transition) {
    Map<Place, Incidence> byPlace = new LinkedHashMap<>();
    for (Arc arc : transition.inputs()) {
      Incidence incidence = byPlace.computeIfAbsent(arc.place(), Incidence::new);
      incidence.taken = arc.weight();
      incidence.fixedTaken = arc.fixedWeight();
    }
    for (Arc arc : transition.outputs()) {
      Incidence incidence = byPlace.computeIfAbsent(arc.place(), Incidence::new);
      incidence.given = arc.weight();
      incidence.fixedGiven = arc.fixedWeight();
    }
    for (Arc arc : transition.inhibitors()) {
      byPlace.computeIfAbsent(arc.place(), Incidence::new).fixedInhibitor = arc.fixedWeight();
    }
    return List.copyOf(byPlace.values());
  }

  /** The place. */
  public Place place() {
    return place;
  }

  /** The weight of the input arc; the constant 0 if there is none. */
  public Expression taken() {
    return taken;
  }

  /** The weight of the output arc; the constant 0 if there is none. */
  public Expression given() {
    return given;
  }

  /** The tokens given less those taken, if both weights are fixed. */
  public OptionalInt change() {
    return fixedTaken.isPresent() && fixedGiven.isPresent()
        ? OptionalInt.of(fixedGiven.getAsInt() - fixedTaken.getAsInt())
        : OptionalInt.empty();
  }

  /** The fewest tokens that the place must hold: the weight of a fixed input arc, or else 0. */
  public int least() {
    return fixedTaken.orElse(0);
  }

  /**
   * The most tokens that the place may hold, by a fixed inhibitor arc and by {@link #mostWithRoom}.
   * It is {@link Integer#MAX_VALUE} where there is no limit, and -1 where even 0 is too many.
   */
  public int most() {
    return Math.min(mostUninhibited(), mostWithRoom());
  }

  /** The limit that a fixed inhibitor arc sets alone: one less than its weight. */
  public int mostUninhibited() {
    return fixedInhibitor.isPresent() ? fixedInhibitor.getAsInt() - 1 : Integer.MAX_VALUE;
  }

  /**
   * The limit that the capacity sets alone, where a firing adds a fixed number of tokens. Under
   * {@link Transition#blocksAfter} it holds back the firing, but not the delay.
   */
  public int mostWithRoom() {
    int added = change().orElse(0);
    OptionalInt capacity = added > 0 ? place.capacityTokens() : OptionalInt.empty();
    return capacity.isPresent() ? Math.max(-1, capacity.getAsInt() - added) : Integer.MAX_VALUE;
  }
}
