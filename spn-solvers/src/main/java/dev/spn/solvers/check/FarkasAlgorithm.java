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
 * The Farkas algorithm for minimal semiflows, the non-negative solutions of yA = 0 with minimal
 * support (Colom and Silva, Advances in Petri Nets 1990). It eliminates the columns of A one at a
 * time, by combining each row that is positive there with each that is negative. The solutions can
 * be exponentially many, so the work has a budget.
 */
final class FarkasAlgorithm {
  private static final long MAX_STEPS = 300_000_000;

  /** How many rows there may be beyond those of the matrix. */
  private static final int MAX_EXTRA_ROWS = 20_000;

  /** For each column that is still to be eliminated, the rows that have an entry in it. */
  private final Map<Integer, Set<Row>> columns = new HashMap<>();

  /**
   * The rows by the first index of their support, so that those within a given support are found
   * quickly.
   */
  private final Map<Integer, Set<Row>> rows = new TreeMap<>();

  /**
   * The columns to eliminate, cheapest first: each is its cost in the high half and its index in
   * the low.
   */
  private final TreeSet<Long> cheapest = new TreeSet<>();

  private final Map<Integer, Long> costs = new HashMap<>();

  /**
   * For each column: its positive entries, its negative entries, and the total length of their
   * rows.
   */
  private final Map<Integer, long[]> statistics = new HashMap<>();

  /** The columns whose cost is out of date. */
  private final Set<Integer> changed = new HashSet<>();

  private final PeriodicCheck check;

  /**
   * A set of row indices that is emptied in constant time: its members are those equal to {@link
   * #mark}.
   */
  private final int[] marks;

  private int mark;
  private long steps;
  private int count;

  /** A non-negative combination y of the matrix's rows, and its product yA. */
  private static final class Row {
    final SparseIntegerVector weights;
    final SparseIntegerVector product;

    Row(SparseIntegerVector weights, SparseIntegerVector product) {
      this.weights = weights;
      this.product = product;
    }
  }

  private FarkasAlgorithm(int size, Cancellation cancellation) {
    check = new PeriodicCheck(cancellation);
    marks = new int[size];
  }

  /**
   * The minimal semiflows of the matrix with these rows; empty if the budget or the time runs out,
   * or a number overflows.
   */
  static Optional<List<SparseIntegerVector>> semiflows(
      List<SparseIntegerVector> matrix, Cancellation cancellation) {
    FarkasAlgorithm search = new FarkasAlgorithm(matrix.size(), cancellation);
    try {
      for (int i = 0; i < matrix.size(); i++) {
        search.add(new Row(SparseIntegerVector.of(Map.of(i, 1L)), matrix.get(i)));
      }
      for (search.updateCosts(); !search.cheapest.isEmpty(); search.updateCosts()) {
        if (!search.eliminate((int) (long) search.cheapest.first())) {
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

  /**
   * Updates the costs: by how many rows a column's elimination adds, and then by the length of its
   * rows.
   */
  private void updateCosts() {
    for (int column : changed) {
      Long old = costs.remove(column);
      if (old != null) {
        cheapest.remove(old);
      }
      long[] counts = statistics.getOrDefault(column, new long[3]);
      if (counts[0] + counts[1] > 0) {
        long growth =
            Math.max(-2, Math.min(1 << 20, counts[0] * counts[1] - counts[0] - counts[1]));
        long cost =
            ((64 * (growth + 2) + Long.SIZE - Long.numberOfLeadingZeros(counts[2])) << Integer.SIZE)
                | column;
        costs.put(column, cost);
        cheapest.add(cost);
      }
    }
    changed.clear();
  }

  /** Eliminates a column; false if the budget runs out. */
  private boolean eliminate(int column) {
    List<Row> touched = List.copyOf(columns.getOrDefault(column, Set.of()));
    List<Row> positives = touched.stream().filter(row -> row.product.get(column) > 0).toList();
    List<Row> negatives = touched.stream().filter(row -> row.product.get(column) < 0).toList();
    List<Row> combined = new ArrayList<>();
    for (Row positive : positives) {
      for (Row negative : negatives) {
        long before = steps;
        if (areAdjacent(positive, negative)) {
          long a = -negative.product.get(column);
          long b = positive.product.get(column);
          SparseIntegerVector weights = positive.weights.combine(a, b, negative.weights);
          long divisor = weights.gcd();
          combined.add(
              new Row(
                  weights.dividedBy(divisor),
                  positive.product.combine(a, b, negative.product).dividedBy(divisor)));
        }
        check.after((double) (steps - before));
        if (steps > MAX_STEPS || count + combined.size() > marks.length + MAX_EXTRA_ROWS) {
          return false;
        }
      }
    }
    touched.forEach(this::remove);
    combined.forEach(this::add);
    return true;
  }

  /**
   * The combination of two rows has minimal support exactly if no third row's support lies within
   * it.
   */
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
    IntStream.of(row.product.indices)
        .forEach(column -> columns.computeIfAbsent(column, key -> new LinkedHashSet<>()).add(row));
    updateStatistics(row, 1);
  }

  private void remove(Row row) {
    Objects.requireNonNull(rows.get(row.weights.indices[0])).remove(row);
    IntStream.of(row.product.indices)
        .forEach(column -> Objects.requireNonNull(columns.get(column)).remove(row));
    updateStatistics(row, -1);
  }

  /** Updates the statistics of a row's columns, for a row that is added (1) or removed (-1). */
  private void updateStatistics(Row row, int change) {
    count += change;
    steps += 20L * row.product.size();
    check.after(20.0 * row.product.size());
    for (int i = 0; i < row.product.size(); i++) {
      long[] counts = statistics.computeIfAbsent(row.product.indices[i], column -> new long[3]);
      counts[row.product.values[i] > 0 ? 0 : 1] += change;
      counts[2] += (long) change * (row.weights.size() + row.product.size());
      changed.add(row.product.indices[i]);
    }
  }
}
