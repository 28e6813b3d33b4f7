package dev.spn.solvers.markov.iterative;

import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Anderson acceleration of a fixed-point iteration x = g(x) (Anderson, Journal of the ACM 12, 1965;
 * Walker and Ni, SIAM J. Numerical Analysis 49, 2011). The next iterate is g(x) plus a correction,
 * which combines the last few changes of g(x) so that the matching changes of the residual g(x) - x
 * cancel it best, by least squares. For n unknowns and a depth of m, a step takes O(nm) time, and
 * the history 8nm bytes: it holds differences only, for which single precision is enough.
 *
 * <p>{@link #correction} takes a whole step. For long vectors, {@link #observe} and {@link
 * #extrapolate} take it in two passes, and let the caller work on each block while it is in the
 * cache. The loops are plain ones: the Vector API saves a fifth of a pass, which is 2% of a
 * stationary solution, and makes Java warn at every start.
 */
public final class AndersonAcceleration {
  /** The sums, from index 0, that the caller's work on a block may add to. */
  static final int CALLER_SUMS = 4;

  private static final int BLOCKS_PER_TASK = 16;

  /** A column is left out if less than this share of its squared length is a new direction. */
  private static final double MIN_PIVOT = 1e-10;

  /** A greater coefficient comes from rounding or overflow, and the step is then a plain one. */
  private static final double MAX_COEFFICIENT = 1e12;

  private final int size;
  private final ParallelReduction loop;

  /** The history, as a ring of columns: the changes of the residual, and of g(x), in each step. */
  private final float[][] residualChanges;

  private final float[][] imageChanges;

  /** The inner products of the residual's changes, which make the normal equations. */
  private final double[][] gram;

  /** The column that {@link #extrapolate} began and {@link #observe} completes; -1 if none. */
  private int newest = -1;

  private boolean discardsNewest;
  private int depth;
  private int columns;
  private double[] coefficients;
  private double @Nullable [] weights;

  /** The caller's use of a correction, one block at a time. */
  @FunctionalInterface
  interface Update {
    /** Adds the correction to g(x). If it adds less, it writes back what it did add. */
    void apply(float[] correction, int from, int to, double[] sums);
  }

  /** For vectors of this size, with a history of up to {@code mostDepth} steps. */
  public AndersonAcceleration(int size, int mostDepth, Workers workers) {
    this.size = size;
    loop = new ParallelReduction(size, CALLER_SUMS + 2 * mostDepth, BLOCKS_PER_TASK, workers);
    residualChanges = new float[mostDepth][0];
    imageChanges = new float[mostDepth][0];
    gram = new double[mostDepth][mostDepth];
    coefficients = new double[mostDepth];
    depth = mostDepth;
  }

  /** Forgets the history. */
  public void restart() {
    newest = -1;
    columns = 0;
  }

  /** The same, with a new depth. In the least squares, entry i then counts 1 + weights[i] times. */
  void restart(int depth, double @Nullable [] weights) {
    this.depth = depth;
    this.weights = weights;
    restart();
  }

  /**
   * Announces that g is about to shift, with much the same derivative. The history stays, but the
   * change from the last residual to the next does not join it.
   */
  public void skipNextDifference() {
    discardsNewest = true;
  }

  /** Frees the memory of the history. A restart must come before the next step. */
  void release() {
    Arrays.fill(residualChanges, new float[0]);
    Arrays.fill(imageChanges, new float[0]);
  }

  /**
   * Returns the correction to add to g(x), given the residual g(x) - x. It is scaled down so that
   * no entry exceeds the limit. The next call must be for the corrected point.
   */
  public double[] correction(double[] residual, double limit) {
    observe(residual, (from, to, sums) -> {});
    extrapolate(residual, (correction, from, to, sums) -> {});
    float[] correction = imageChanges[newest];
    double largest = 0;
    for (float entry : correction) {
      largest = Math.max(largest, Math.abs(entry));
    }
    if (largest > limit) {
      scale(correction, (float) (limit / largest), 0, size);
    }
    double[] result = new double[size];
    Arrays.setAll(result, i -> correction[i]);
    return result;
  }

  /**
   * The first half of a step: takes in the residual, and solves the least-squares problem.
   *
   * @param writeResidual is run on each block before that block of the residual is read
   * @return the caller's sums
   */
  double[] observe(double[] residual, ParallelReduction.Body writeResidual) {
    double[] sums =
        loop.run(
            (from, to, partial) -> {
              writeResidual.run(from, to, partial);
              if (newest >= 0) {
                completeNewest(residual, from, to, partial);
              }
            });
    discardsNewest = false;
    double[] right = new double[columns];
    for (int column = 0; column < columns; column++) {
      gram[newest][column] = sums[withNewest(column)];
      gram[column][newest] = sums[withNewest(column)];
      right[column] = sums[withResidual(column)];
    }
    coefficients = leastSquares(right);
    return sums;
  }

  /**
   * The second half of a step: hands each block of the correction to the update, which may then
   * overwrite that block of the residual. Returns the caller's sums.
   */
  double[] extrapolate(double[] residual, Update update) {
    int next = (newest + 1) % depth;
    if (imageChanges[next].length == 0) {
      residualChanges[next] = new float[size];
      imageChanges[next] = new float[size];
    }
    double[] sums =
        loop.run(
            (from, to, partial) -> {
              // The next change of g(x) is the correction plus the next residual, so the
              // correction is formed in the place of the oldest column.
              float[] correction = imageChanges[next];
              if (next < columns) {
                scale(correction, (float) -coefficients[next], from, to);
              } else {
                // The column may hold an overflow from before a restart, which 0 times would keep.
                Arrays.fill(correction, from, to, 0);
              }
              for (int column = 0; column < columns; column++) {
                if (column != next) {
                  addMultiple(
                      correction, (float) -coefficients[column], imageChanges[column], from, to);
                }
              }
              negate(residual, residualChanges[next], from, to);
              update.apply(correction, from, to, partial);
            });
    newest = next;
    columns = Math.max(columns, next + 1);
    return sums;
  }

  /** The index of the sum that holds a column's inner product with the newest column. */
  private static int withNewest(int column) {
    return CALLER_SUMS + 2 * column;
  }

  /** The index of the sum that holds a column's inner product with the residual. */
  private static int withResidual(int column) {
    return CALLER_SUMS + 2 * column + 1;
  }

  /** Adds the residual to the newest column, and sums the inner products of every column. */
  private void completeNewest(double[] residual, int from, int to, double[] sums) {
    float[] residualChange = residualChanges[newest];
    float[] imageChange = imageChanges[newest];
    if (discardsNewest) {
      // The least squares leave a column of zeros out.
      Arrays.fill(residualChange, from, to, 0);
    } else if (columns == 2 && weights == null) {
      completeOneOfTwo(residual, from, to, sums);
      return;
    } else {
      for (int i = from; i < to; i++) {
        float value = (float) residual[i];
        residualChange[i] += value;
        imageChange[i] += value;
      }
    }
    for (int column = 0; column < columns; column++) {
      addInnerProducts(residual, column, from, to, sums);
    }
  }

  /** The usual case in one loop, whose four sums do not wait for each other. */
  private void completeOneOfTwo(double[] residual, int from, int to, double[] sums) {
    float[] residualChange = residualChanges[newest];
    float[] imageChange = imageChanges[newest];
    float[] olderChange = residualChanges[1 - newest];
    double newWithNew = 0;
    double newWithResidual = 0;
    double oldWithNew = 0;
    double oldWithResidual = 0;
    for (int i = from; i < to; i++) {
      double value = residual[i];
      float change = residualChange[i] + (float) value;
      double older = olderChange[i];
      residualChange[i] = change;
      imageChange[i] += (float) value;
      newWithNew += (double) change * change;
      newWithResidual += change * value;
      oldWithNew += older * change;
      oldWithResidual += older * value;
    }
    sums[withNewest(newest)] += newWithNew;
    sums[withResidual(newest)] += newWithResidual;
    sums[withNewest(1 - newest)] += oldWithNew;
    sums[withResidual(1 - newest)] += oldWithResidual;
  }

  private void addInnerProducts(double[] residual, int column, int from, int to, double[] sums) {
    float[] change = residualChanges[column];
    float[] newestChange = residualChanges[newest];
    double[] extra = weights;
    double withNewest = 0;
    double withResidual = 0;
    for (int i = from; i < to; i++) {
      double value = extra == null ? change[i] : change[i] * (1 + extra[i]) * (1 + extra[i]);
      withNewest += value * newestChange[i];
      withResidual += value * residual[i];
    }
    sums[withNewest(column)] += withNewest;
    sums[withResidual(column)] += withResidual;
  }

  private static void negate(double[] values, float[] negated, int from, int to) {
    for (int i = from; i < to; i++) {
      negated[i] = (float) -values[i];
    }
  }

  private static void scale(float[] values, float factor, int from, int to) {
    for (int i = from; i < to; i++) {
      values[i] *= factor;
    }
  }

  private static void addMultiple(float[] values, float factor, float[] other, int from, int to) {
    for (int i = from; i < to; i++) {
      values[i] += factor * other[i];
    }
  }

  /**
   * Solves the normal equations by Gauss-Jordan elimination from the newest column to the oldest. A
   * column that nearly depends on newer ones gets the coefficient 0.
   */
  private double[] leastSquares(double[] right) {
    double[][] rows = new double[columns][columns + 1];
    for (int i = 0; i < columns; i++) {
      for (int j = 0; j < columns; j++) {
        rows[i][j] = gram[byAge(i)][byAge(j)];
      }
      rows[i][columns] = right[byAge(i)];
    }
    boolean[] used = new boolean[columns];
    for (int i = 0; i < columns; i++) {
      used[i] = rows[i][i] > MIN_PIVOT * gram[byAge(i)][byAge(i)];
      for (int other = 0; used[i] && other < columns; other++) {
        double factor = other == i ? 0 : rows[other][i] / rows[i][i];
        for (int j = i; j <= columns; j++) {
          rows[other][j] -= factor * rows[i][j];
        }
      }
    }
    double[] solution = new double[gram.length];
    for (int i = 0; i < columns; i++) {
      solution[byAge(i)] = used[i] ? rows[i][columns] / rows[i][i] : 0;
      if (!(Math.abs(solution[byAge(i)]) < MAX_COEFFICIENT)) {
        return new double[gram.length];
      }
    }
    return solution;
  }

  /** The column that is so many steps older than the newest. */
  private int byAge(int age) {
    return (newest - age + columns) % columns;
  }
}
