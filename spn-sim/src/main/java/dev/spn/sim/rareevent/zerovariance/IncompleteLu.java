package dev.spn.sim.rareevent.zerovariance;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Incomplete LU factors of I - P, with a drop tolerance (ILUT; Saad, Iterative Methods for Sparse
 * Linear Systems, 2003). States are eliminated from the last to the first. As in GTH elimination, a
 * pivot is a sum and never a difference. A dropped entry counts as absorption, so solutions are too
 * small, and an iteration with these factors rises to the true one. Work and memory are capped.
 */
final class IncompleteLu {
  private static final long MAX_WORK = 60_000_000;
  private static final long MAX_ENTRIES = 3_000_000;

  /** False if the factors took too much work or memory, and are of no use. */
  final boolean isFinished;

  private final int[][] lowerColumns;
  private final double[][] lower;
  private final int[][] upperColumns;
  private final double[][] upper;
  private final double[] pivots;
  private final double[] exits;
  private long work;
  private long entries;

  /** One row, while it is being reduced. */
  private static final class Row {
    final double[] values;
    final BitSet present = new BitSet();

    /** For each column, the last row that had an entry of P there. Those are never dropped. */
    final int[] originalIn;

    final int[] keptColumns;
    final double[] kept;

    Row(int size) {
      values = new double[size];
      originalIn = new int[size];
      keptColumns = new int[size];
      kept = new double[size];
      Arrays.fill(originalIn, -1);
    }

    void add(int[] columns, double[] entries, double factor) {
      for (int i = 0; i < columns.length; i++) {
        values[columns[i]] += factor * entries[i];
        present.set(columns[i]);
      }
    }

    double take(int column) {
      double value = values[column];
      values[column] = 0;
      return value;
    }
  }

  IncompleteLu(JumpMatrix matrix, double tolerance, Runnable cancellationCheck) {
    int size = matrix.size();
    lowerColumns = new int[size][];
    lower = new double[size][];
    upperColumns = new int[size][];
    upper = new double[size][];
    pivots = new double[size];
    exits = matrix.exits.clone();
    Row row = new Row(size);
    int next = size - 1;
    for (; next >= 0 && work < MAX_WORK && entries < MAX_ENTRIES; next--) {
      if (next % 1024 == 0) {
        cancellationCheck.run();
      }
      row.add(matrix.columns[next], matrix.entries[next], 1);
      for (int column : matrix.columns[next]) {
        row.originalIn[column] = next;
      }
      eliminate(next, row, tolerance);
      keepUpper(next, row, tolerance);
    }
    isFinished = next < 0;
  }

  private void eliminate(int state, Row row, double tolerance) {
    int count = 0;
    for (int column = row.present.length() - 1;
        column > state;
        column = row.present.previousSetBit(column - 1)) {
      double value = row.take(column);
      if (value < tolerance && row.originalIn[column] != state) {
        exits[state] += value;
        continue;
      }
      double factor = value / pivots[column];
      row.keptColumns[count] = column;
      row.kept[count++] = factor;
      exits[state] += factor * exits[column];
      row.add(upperColumns[column], upper[column], factor);
      work += 1 + upper[column].length;
    }
    lowerColumns[state] = Arrays.copyOf(row.keptColumns, count);
    lower[state] = Arrays.copyOf(row.kept, count);
    entries += count;
  }

  private void keepUpper(int state, Row row, double tolerance) {
    row.take(state);
    int[] columns = row.present.get(0, state).stream().toArray();
    row.present.clear();
    double pivot = exits[state];
    for (int column : columns) {
      pivot += row.values[column];
    }
    int count = 0;
    for (int column : columns) {
      double value = row.take(column);
      if (value < tolerance * pivot && row.originalIn[column] != state) {
        exits[state] += value;
      } else {
        row.keptColumns[count] = column;
        row.kept[count++] = value;
      }
    }
    pivots[state] = Math.max(pivot, Double.MIN_NORMAL);
    upperColumns[state] = Arrays.copyOf(row.keptColumns, count);
    upper[state] = Arrays.copyOf(row.kept, count);
    entries += count;
  }

  /** Replaces b by about the x with x = b + Px. */
  void solve(double[] b) {
    for (int row = b.length - 1; row >= 0; row--) {
      b[row] += dot(lowerColumns[row], lower[row], b);
    }
    for (int row = 0; row < b.length; row++) {
      b[row] = (b[row] + dot(upperColumns[row], upper[row], b)) / pivots[row];
    }
  }

  /** Replaces b by about the x with x = b + xP. */
  void solveTransposed(double[] b) {
    for (int row = b.length - 1; row >= 0; row--) {
      b[row] /= pivots[row];
      spread(upperColumns[row], upper[row], b[row], b);
    }
    for (int row = 0; row < b.length; row++) {
      spread(lowerColumns[row], lower[row], b[row], b);
    }
  }

  private static double dot(int[] columns, double[] entries, double[] x) {
    double sum = 0;
    for (int i = 0; i < columns.length; i++) {
      sum += entries[i] * x[columns[i]];
    }
    return sum;
  }

  private static void spread(int[] columns, double[] entries, double factor, double[] x) {
    for (int i = 0; i < columns.length; i++) {
      x[columns[i]] += factor * entries[i];
    }
  }
}
