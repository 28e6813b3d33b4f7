package dev.spn.solvers.check;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What each firing does to each place. An arc whose weight depends on the marking moves an unknown
 * number of tokens, so each such weight of a transition has a column of its own, which must balance
 * alone.
 */
final class IncidenceMatrix {
  private final Net net;
  private final Cancellation cancellation;
  private final List<Map<Integer, Long>> columns = new ArrayList<>();
  private final List<Integer> owners = new ArrayList<>();

  IncidenceMatrix(Net net, Cancellation cancellation) {
    this.cancellation = cancellation;
    this.net = net;
    for (Transition transition : net.transitions()) {
      Map<String, Map<Integer, Long>> byWeight = new LinkedHashMap<>();
      transition.inputs().forEach(arc -> note(arc, -1, byWeight));
      transition.outputs().forEach(arc -> note(arc, 1, byWeight));
      columns.addAll(byWeight.values());
      owners.addAll(Collections.nCopies(byWeight.size(), transition.index()));
    }
  }

  private static void note(Arc arc, long sign, Map<String, Map<Integer, Long>> byWeight) {
    OptionalInt fixed = arc.fixedWeight();
    byWeight
        .computeIfAbsent(fixed.isPresent() ? "" : arc.weight().toString(), key -> new HashMap<>())
        .merge(arc.place().index(), sign * fixed.orElse(1), Long::sum);
  }

  static boolean hasVaryingArcs(Transition transition) {
    return Stream.concat(transition.inputs().stream(), transition.outputs().stream())
        .anyMatch(arc -> arc.fixedWeight().isEmpty());
  }

  /** The weighted sums of tokens that no firing changes. */
  Optional<List<SparseIntegerVector>> placeInvariants() {
    return FarkasAlgorithm.of(placeRows(), cancellation);
  }

  /**
   * The weighted sums that no firing raises. Their indices past the places stand for the losses.
   */
  Optional<List<SparseIntegerVector>> decreasingSums() {
    List<SparseIntegerVector> rows = new ArrayList<>(placeRows());
    IntStream.range(0, columns.size())
        .forEach(column -> rows.add(SparseIntegerVector.of(Map.of(column, 1L))));
    return FarkasAlgorithm.of(rows, cancellation);
  }

  /** Whether no firing adds to the total of all tokens. */
  boolean neverGrows() {
    return columns.stream()
        .allMatch(column -> column.values().stream().mapToLong(Long::longValue).sum() <= 0);
  }

  /** The counts of firings that change no place, among the transitions whose arcs are fixed. */
  Optional<List<SparseIntegerVector>> transitionInvariants() {
    List<SparseIntegerVector> rows =
        new ArrayList<>(
            Collections.nCopies(net.transitions().size(), SparseIntegerVector.of(Map.of())));
    for (int column = 0; column < columns.size(); column++) {
      int owner = owners.get(column);
      // An entry in a column of its own keeps a transition out of every invariant.
      rows.set(
          owner,
          SparseIntegerVector.of(
              hasVaryingArcs(net.transitions().get(owner))
                  ? Map.of(net.places().size() + owner, 1L)
                  : columns.get(column)));
    }
    return FarkasAlgorithm.of(rows, cancellation);
  }

  private List<SparseIntegerVector> placeRows() {
    List<Map<Integer, Long>> rows =
        Stream.<Map<Integer, Long>>generate(HashMap::new).limit(net.places().size()).toList();
    for (int i = 0; i < columns.size(); i++) {
      int column = i;
      columns.get(column).forEach((place, change) -> rows.get(place).put(column, change));
    }
    return rows.stream().map(SparseIntegerVector::of).toList();
  }
}
