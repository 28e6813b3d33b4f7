package dev.spn.tools.prism;

import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The order in which to declare the places. PRISM's decision diagrams follow it, and grow
 * exponentially when independent parts of a net are interleaved, as an unfolding lists them.
 */
final class VariableOrder {
  private VariableOrder() {}

  /**
   * Groups the places by the connected components of the arcs, found by union-find. Within a
   * component they keep their order.
   */
  static List<Place> of(Net net) {
    int[] parent = IntStream.range(0, net.places().size()).toArray();
    for (Transition transition : net.transitions()) {
      int[] roots =
          Stream.concat(transition.inputs().stream(), transition.outputs().stream())
              .mapToInt(arc -> root(parent, arc.place().index()))
              .sorted()
              .toArray();
      for (int root : roots) {
        parent[root] = roots[0];
      }
    }
    return net.places().stream()
        .sorted(Comparator.comparingInt(place -> root(parent, place.index())))
        .toList();
  }

  private static int root(int[] parent, int place) {
    int at = place;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
