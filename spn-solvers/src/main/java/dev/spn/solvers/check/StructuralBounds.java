package dev.spn.solvers.check;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Upper bounds on the tokens, and transitions that can never fire, from the structure alone:
 * capacities, place invariants and subinvariants, inhibitor arcs, and an empty siphon.
 */
final class StructuralBounds {
  private final Net net;
  private final double[] upperBound;

  StructuralBounds(Net net, IncidenceMatrix incidence, List<SparseIntegerVector> invariants) {
    this.net = net;
    upperBound =
        net.places().stream()
            .mapToDouble(
                place ->
                    place.capacity().isPresent()
                        ? place.capacityTokens().orElseThrow()
                        : Double.POSITIVE_INFINITY)
            .toArray();
    invariants.forEach(this::limitBy);
    limitByInhibitors();
    if (incidence.neverGrows()) {
      limitBy(
          SparseIntegerVector.of(
              net.places().stream().collect(Collectors.toMap(Place::index, place -> 1L))));
    }
    if (DoubleStream.of(upperBound).anyMatch(Double::isInfinite)) {
      incidence.subinvariants().ifPresent(sums -> sums.forEach(this::limitBy));
    }
    limitByEmptySiphon();
  }

  /** The weighted sum of the initial tokens. Indices past the places are slack, and are ignored. */
  static BigInteger tokens(SparseIntegerVector weights, Net net) {
    BigInteger total = BigInteger.ZERO;
    for (int i = 0; i < weights.size() && weights.indices[i] < net.places().size(); i++) {
      total =
          total.add(
              BigInteger.valueOf(weights.values[i])
                  .multiply(
                      BigInteger.valueOf(net.places().get(weights.indices[i]).initialTokens())));
    }
    return total;
  }

  /**
   * If a weighted sum of tokens never grows, each place is bounded by its initial value over the
   * weight.
   */
  private void limitBy(SparseIntegerVector weights) {
    BigInteger total = tokens(weights, net);
    for (int i = 0;
        i < weights.size() && weights.indices[i] < upperBound.length && total.bitLength() < 53;
        i++) {
      limit(weights.indices[i], (double) Math.floorDiv(total.longValue(), weights.values[i]));
    }
  }

  private void limit(int place, double tokens) {
    upperBound[place] = Math.min(upperBound[place], tokens);
  }

  /** A place is bounded if it inhibits every transition that adds to it. */
  private void limitByInhibitors() {
    double[] maxAfter = IntStream.of(net.initialMarking()).asDoubleStream().toArray();
    for (Transition transition : net.transitions()) {
      Map<Place, Double> maxBefore = new HashMap<>();
      for (Incidence incidence : transition.incidences()) {
        if (incidence.mostUninhibited() < Integer.MAX_VALUE) {
          maxBefore.put(incidence.place(), (double) incidence.mostUninhibited());
        }
      }
      for (Arc arc : transition.outputs()) {
        int place = arc.place().index();
        maxAfter[place] =
            Math.max(
                maxAfter[place],
                maxBefore.getOrDefault(arc.place(), Double.POSITIVE_INFINITY) + weight(arc));
      }
    }
    IntStream.range(0, upperBound.length).forEach(place -> limit(place, maxAfter[place]));
  }

  private static double weight(Arc arc) {
    return arc.fixedWeight().isPresent() ? arc.fixedWeight().getAsInt() : Double.POSITIVE_INFINITY;
  }

  /**
   * Bounds by its initial tokens each place that no transition can ever add to. A transition can
   * fire only once each of its empty input places can be filled; those that cannot form an empty
   * siphon.
   */
  private void limitByEmptySiphon() {
    int[] missing = new int[net.transitions().size()];
    Map<Place, List<Transition>> waiting = new HashMap<>();
    Deque<Transition> ready = new ArrayDeque<>();
    for (Transition transition : net.transitions()) {
      for (Incidence incidence : transition.incidences()) {
        if (incidence.place().initialTokens() == 0 && incidence.least() > 0) {
          missing[transition.index()]++;
          waiting.computeIfAbsent(incidence.place(), place -> new ArrayList<>()).add(transition);
        }
      }
      if (missing[transition.index()] == 0) {
        ready.add(transition);
      }
    }
    Set<Place> reached = new HashSet<>();
    while (!ready.isEmpty()) {
      Transition transition = ready.remove();
      for (Arc arc : isDead(transition) ? List.<Arc>of() : transition.outputs()) {
        if (reached.add(arc.place())) {
          waiting.getOrDefault(arc.place(), List.of()).stream()
              .filter(next -> --missing[next.index()] == 0)
              .forEach(ready::add);
        }
      }
    }
    net.places().stream()
        .filter(place -> !reached.contains(place))
        .forEach(place -> limit(place.index(), place.initialTokens()));
  }

  /** A number of tokens that the place never exceeds; infinite if none is known. */
  double upperBound(Place place) {
    return upperBound[place.index()];
  }

  /** Whether a transition needs more tokens than some place can ever hold. */
  boolean isDead(Transition transition) {
    return transition.incidences().stream()
        .anyMatch(incidence -> incidence.least() > upperBound(incidence.place()));
  }
}
