package dev.spn.solvers.check;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The incidence matrix of a net, with a row for each place, and its invariants. An arc whose weight
 * depends on the marking moves an unknown number of tokens. So each such weight of a transition
 * gets a column of its own, and an invariant holds whatever its value is.
 */
final class IncidenceMatrix {
  /**
   * The key of a transition's column of fixed weights. Any other has its weight's text as the key.
   */
  private static final String FIXED = "";

  private final Net net;
  private final Cancellation cancellation;
  private final List<Map<Integer, Long>> columns = new ArrayList<>();

  /** For each column, its transition. */
  private final List<Integer> owners = new ArrayList<>();

  IncidenceMatrix(Net net, Cancellation cancellation) {
    this.cancellation = cancellation;
    this.net = net;
    for (Transition transition : net.transitions()) {
      Map<String, Map<Integer, Long>> byWeight = new LinkedHashMap<>();
      for (Incidence incidence : transition.incidences()) {
        int place = incidence.place().index();
        if (incidence.change().isPresent()) {
          add(FIXED, place, incidence.change().getAsInt(), byWeight);
        } else {
          addWeight(incidence.taken(), place, -1, byWeight);
          addWeight(incidence.given(), place, 1, byWeight);
        }
      }
      columns.addAll(byWeight.values());
      owners.addAll(Collections.nCopies(byWeight.size(), transition.index()));
    }
  }

  private static void addWeight(
      Expression weight, int place, long sign, Map<String, Map<Integer, Long>> byWeight) {
    if (weight.constantValue().isPresent()) {
      add(FIXED, place, sign * Arc.tokens(weight.constantValue().getAsDouble()), byWeight);
    } else {
      add(weight.toString(), place, sign, byWeight);
    }
  }

  private static void add(
      String column, int place, long change, Map<String, Map<Integer, Long>> byWeight) {
    byWeight.computeIfAbsent(column, key -> new HashMap<>()).merge(place, change, Long::sum);
  }

  static boolean hasVaryingArcs(Transition transition) {
    return transition.incidences().stream().anyMatch(incidence -> incidence.change().isEmpty());
  }

  /** The minimal P-semiflows: weighted sums of tokens that no firing changes. */
  Optional<List<SparseIntegerVector>> placeInvariants() {
    return FarkasAlgorithm.semiflows(placeRows(), cancellation);
  }

  /**
   * The weighted sums of tokens that no firing raises. They are the semiflows of the matrix with a
   * slack row for each column, so their indices past the places stand for slack.
   */
  Optional<List<SparseIntegerVector>> subinvariants() {
    List<SparseIntegerVector> rows = new ArrayList<>(placeRows());
    IntStream.range(0, columns.size())
        .forEach(column -> rows.add(SparseIntegerVector.of(Map.of(column, 1L))));
    return FarkasAlgorithm.semiflows(rows, cancellation);
  }

  /** Whether no firing adds to the total of all tokens. */
  boolean neverGrows() {
    return columns.stream()
        .allMatch(column -> column.values().stream().mapToLong(Long::longValue).sum() <= 0);
  }

  /**
   * The minimal T-semiflows: counts of firings that change no place, among the transitions with
   * fixed arcs.
   */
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
    return FarkasAlgorithm.semiflows(rows, cancellation);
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
