package dev.spn.solvers.check;

import dev.spn.api.net.Arc;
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

/** Upper bounds on the tokens, and transitions that can never fire, from the arcs alone. */
final class StructuralBounds {
  private final Net net;
  private final double[] most;

  StructuralBounds(Net net, IncidenceMatrix incidence, List<SparseIntegerVector> invariants) {
    this.net = net;
    most =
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
    if (DoubleStream.of(most).anyMatch(Double::isInfinite)) {
      incidence.decreasingSums().ifPresent(sums -> sums.forEach(this::limitBy));
    }
    emptyWhatNothingReaches();
  }

  /** A weighted sum of the initial tokens. Indices past the places do not count. */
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

  private void limitBy(SparseIntegerVector weights) {
    BigInteger total = tokens(weights, net);
    for (int i = 0;
        i < weights.size() && weights.indices[i] < most.length && total.bitLength() < 53;
        i++) {
      limit(weights.indices[i], (double) Math.floorDiv(total.longValue(), weights.values[i]));
    }
  }

  private void limit(int place, double tokens) {
    most[place] = Math.min(most[place], tokens);
  }

  /** A place stays low if it inhibits each transition that adds to it. */
  private void limitByInhibitors() {
    double[] reach = IntStream.of(net.initialMarking()).asDoubleStream().toArray();
    for (Transition transition : net.transitions()) {
      Map<Place, Double> below = new HashMap<>();
      transition.inhibitors().forEach(arc -> below.put(arc.place(), weight(arc) - 1));
      for (Arc arc : transition.outputs()) {
        int place = arc.place().index();
        reach[place] =
            Math.max(
                reach[place],
                below.getOrDefault(arc.place(), Double.POSITIVE_INFINITY) + weight(arc));
      }
    }
    IntStream.range(0, most.length).forEach(place -> limit(place, reach[place]));
  }

  private static double weight(Arc arc) {
    return arc.fixedWeight().isPresent() ? arc.fixedWeight().getAsInt() : Double.POSITIVE_INFINITY;
  }

  /** The largest empty siphon stays empty. */
  private void emptyWhatNothingReaches() {
    int[] missing = new int[net.transitions().size()];
    Map<Place, List<Transition>> waiting = new HashMap<>();
    Deque<Transition> ready = new ArrayDeque<>();
    for (Transition transition : net.transitions()) {
      for (Arc arc : transition.inputs()) {
        if (arc.place().initialTokens() == 0 && arc.fixedWeight().orElse(0) > 0) {
          missing[transition.index()]++;
          waiting.computeIfAbsent(arc.place(), place -> new ArrayList<>()).add(transition);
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

  /** It may be infinite. */
  double most(Place place) {
    return most[place.index()];
  }

  boolean isDead(Transition transition) {
    return transition.inputs().stream()
        .anyMatch(arc -> arc.fixedWeight().orElse(0) > most(arc.place()));
  }
}
