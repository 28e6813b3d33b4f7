package dev.spn.solvers.markov.lu;

import dev.spn.api.service.Cancellation;
import dev.spn.solvers.runtime.PeriodicCheck;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.IGrowArray;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/**
 * PA = LU with partial pivoting, a column at a time (Gilbert and Peierls, SISC 9, 1988). EJML does
 * the triangular solutions, which are nearly all the work. The loop over the columns is here
 * because that of EJML cannot be cancelled.
 */
final class GilbertPeierlsLu {
  private static final int UNPIVOTED = -1;

  /** As EJML wants them: the diagonal comes first in a column of L, and last in one of U. */
  private final DMatrixSparseCSC lower;

  private final DMatrixSparseCSC upper;

  /** For each row of A, the column that it is the pivot of. */
  private final int[] pivotColumns;

  /** Factors a square matrix. It throws if that is singular. */
  GilbertPeierlsLu(DMatrixSparseCSC matrix, Cancellation cancellation) {
    int size = matrix.numCols;
    lower = new DMatrixSparseCSC(size, size, matrix.nz_length);
    upper = new DMatrixSparseCSC(size, size, matrix.nz_length);
    pivotColumns = new int[size];
    Arrays.fill(pivotColumns, UNPIVOTED);
    PeriodicCheck check = new PeriodicCheck(cancellation);
    double[] values = new double[size];
    IGrowArray pattern = new IGrowArray(size);
    int[] work = new int[2 * size];
    for (int column = 0; column < size; column++) {
      int first =
          TriangularSolver_DSCC.solveColB(
              lower, true, matrix, column, values, pivotColumns, pattern, work);
      int[] rows = Arrays.copyOfRange(pattern.data, first, size);
      addColumn(column, rows, values);
      check.after(rows.length * (10 + lower.nz_length / (column + 1.0)));
    }
    for (int entry = 0; entry < lower.nz_length; entry++) {
      lower.nz_rows[entry] = pivotColumns[lower.nz_rows[entry]];
    }
  }

  /**
   * Chooses the pivot of a column that the earlier ones have updated, and splits it between U and
   * L.
   */
  private void addColumn(int column, int[] rows, double[] values) {
    int pivot = pivot(rows, values);
    append(lower, pivot, 1);
    for (int row : rows) {
      if (pivotColumns[row] != UNPIVOTED) {
        append(upper, pivotColumns[row], values[row]);
      } else if (row != pivot) {
        append(lower, row, values[row] / values[pivot]);
      }
    }
    append(upper, column, values[pivot]);
    pivotColumns[pivot] = column;
    lower.col_idx[column + 1] = lower.nz_length;
    upper.col_idx[column + 1] = upper.nz_length;
  }

  private int pivot(int[] rows, double[] values) {
    int pivot = UNPIVOTED;
    double largest = 0;
    for (int row : rows) {
      if (pivotColumns[row] == UNPIVOTED && Math.abs(values[row]) > largest) {
        pivot = row;
        largest = Math.abs(values[row]);
      }
    }
    if (pivot == UNPIVOTED) {
      throw IterativeRefinement.illConditioned();
    }
    return pivot;
  }

  private static void append(DMatrixSparseCSC factor, int row, double value) {
    if (factor.nz_length == factor.nz_values.length) {
      factor.growMaxLength((int) Math.min(Integer.MAX_VALUE - 8, 2L * factor.nz_length + 1), true);
    }
    factor.nz_rows[factor.nz_length] = row;
    factor.nz_values[factor.nz_length++] = value;
  }

  /** The x of Ax = b. */
  double[] solve(double[] b) {
    double[] x = new double[b.length];
    for (int row = 0; row < b.length; row++) {
      x[pivotColumns[row]] = b[row];
    }
    TriangularSolver_DSCC.solveL(lower, x);
    TriangularSolver_DSCC.solveU(upper, x);
    return x;
  }
}
