package dev.spn.solvers.check;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.solvers.runtime.PeriodicCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The non-negative solutions of y A = 0 that have minimal support, by Farkas elimination (Colom and
 * Silva, Advances in Petri Nets 1990). They can be exponentially many, so the work has a budget.
 */
final class FarkasAlgorithm {
  private static final long MOST_STEPS = 300_000_000;
  private static final int MOST_MORE_ROWS = 20_000;

  /** The rows that have an entry in each column that is still to be cancelled. */
  private final Map<Integer, Set<Row>> columns = new HashMap<>();

  /** The rows by the first index of their support, which is where a subset has to be looked for. */
  private final Map<Integer, Set<Row>> rows = new TreeMap<>();

  private final TreeSet<Long> cheapest = new TreeSet<>();
  private final Map<Integer, Long> costs = new HashMap<>();
  private final Map<Integer, long[]> signs = new HashMap<>();
  private final Set<Integer> changed = new HashSet<>();
  private final PeriodicCheck check;
  private final int[] marks;
  private int mark;
  private long steps;
  private int count;

  private static final class Row {
    final SparseIntegerVector weights;
    final SparseIntegerVector effect;

    Row(SparseIntegerVector weights, SparseIntegerVector effect) {
      this.weights = weights;
      this.effect = effect;
    }
  }

  private FarkasAlgorithm(int size, Cancellation cancellation) {
    check = new PeriodicCheck(cancellation);
    marks = new int[size];
  }

  /** For the matrix with these rows; empty if the budget or the time runs out, or on overflow. */
  static Optional<List<SparseIntegerVector>> of(
      List<SparseIntegerVector> matrix, Cancellation cancellation) {
    FarkasAlgorithm search = new FarkasAlgorithm(matrix.size(), cancellation);
    try {
      for (int i = 0; i < matrix.size(); i++) {
        search.add(new Row(SparseIntegerVector.of(Map.of(i, 1L)), matrix.get(i)));
      }
      for (search.rank(); !search.cheapest.isEmpty(); search.rank()) {
        if (!search.cancel((int) (long) search.cheapest.first())) {
          return Optional.empty();
        }
      }
    } catch (ArithmeticException | AnalysisException e) {
      return Optional.empty();
    }
    return Optional.of(
        search.rows.values().stream()
            .flatMap(Set::stream)
            .map(row -> row.weights)
            .sorted((a, b) -> Arrays.compare(a.indices, b.indices))
            .toList());
  }

  /** Orders the columns by how many rows they add, and then by the length of those. */
  private void rank() {
    for (int column : changed) {
      Long old = costs.remove(column);
      if (old != null) {
        cheapest.remove(old);
      }
      long[] sign = signs.getOrDefault(column, new long[3]);
      if (sign[0] + sign[1] > 0) {
        long growth = Math.max(-2, Math.min(1 << 20, sign[0] * sign[1] - sign[0] - sign[1]));
        long cost =
            ((64 * (growth + 2) + Long.SIZE - Long.numberOfLeadingZeros(sign[2])) << Integer.SIZE)
                | column;
        costs.put(column, cost);
        cheapest.add(cost);
      }
    }
    changed.clear();
  }

  private boolean cancel(int column) {
    List<Row> touched = List.copyOf(columns.getOrDefault(column, Set.of()));
    List<Row> positives = touched.stream().filter(row -> row.effect.get(column) > 0).toList();
    List<Row> negatives = touched.stream().filter(row -> row.effect.get(column) < 0).toList();
    List<Row> made = new ArrayList<>();
    for (Row positive : positives) {
      for (Row negative : negatives) {
        long before = steps;
        if (areAdjacent(positive, negative)) {
          long a = -negative.effect.get(column);
          long b = positive.effect.get(column);
          SparseIntegerVector weights = positive.weights.combine(a, b, negative.weights);
          long divisor = weights.divisor();
          made.add(
              new Row(
                  weights.over(divisor),
                  positive.effect.combine(a, b, negative.effect).over(divisor)));
        }
        check.after((double) (steps - before));
        if (steps > MOST_STEPS || count + made.size() > marks.length + MOST_MORE_ROWS) {
          return false;
        }
      }
    }
    touched.forEach(this::remove);
    made.forEach(this::add);
    return true;
  }

  /** Their sum has minimal support exactly if no third row's support lies within it. */
  private boolean areAdjacent(Row a, Row b) {
    mark++;
    int[] union =
        IntStream.concat(IntStream.of(a.weights.indices), IntStream.of(b.weights.indices))
            .filter(this::markNew)
            .toArray();
    steps += 10L * union.length;
    for (int index : union) {
      for (Row other : rows.getOrDefault(index, Set.of())) {
        if (!other.equals(a) && !other.equals(b) && isMarked(other.weights.indices)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean markNew(int index) {
    boolean isNew = marks[index] != mark;
    marks[index] = mark;
    return isNew;
  }

  private boolean isMarked(int[] indices) {
    for (int index : indices) {
      steps++;
      if (marks[index] != mark) {
        return false;
      }
    }
    return true;
  }

  private void add(Row row) {
    rows.computeIfAbsent(row.weights.indices[0], first -> new LinkedHashSet<>()).add(row);
    IntStream.of(row.effect.indices)
        .forEach(column -> columns.computeIfAbsent(column, key -> new LinkedHashSet<>()).add(row));
    tally(row, 1);
  }

  private void remove(Row row) {
    Objects.requireNonNull(rows.get(row.weights.indices[0])).remove(row);
    IntStream.of(row.effect.indices)
        .forEach(column -> Objects.requireNonNull(columns.get(column)).remove(row));
    tally(row, -1);
  }

  /**
   * Keeps each column's numbers of positive and of negative entries, and the length of their rows.
   */
  private void tally(Row row, int change) {
    count += change;
    steps += 20L * row.effect.size();
    check.after(20.0 * row.effect.size());
    for (int i = 0; i < row.effect.size(); i++) {
      long[] sign = signs.computeIfAbsent(row.effect.indices[i], column -> new long[3]);
      sign[row.effect.values[i] > 0 ? 0 : 1] += change;
      sign[2] += (long) change * (row.weights.size() + row.effect.size());
      changed.add(row.effect.indices[i]);
    }
  }
}
