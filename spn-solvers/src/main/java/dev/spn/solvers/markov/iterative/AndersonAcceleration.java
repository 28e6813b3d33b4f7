package dev.spn.solvers.markov.iterative;

import dev.spn.solvers.markov.matrix.ParallelReduction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Anderson acceleration of a fixed-point iteration (Walker and Ni, SIAM J. Numerical Analysis 49,
 * 2011): the next iterate is the mix of recent outputs whose residuals best cancel. The history
 * holds differences only, so single precision is enough and halves its memory.
 *
 * <p>It can also mix the logarithms. That costs more, but every state counts alike, so the unlikely
 * states on the way between two likely regions keep their relative accuracy.
 */
final class AndersonAcceleration {
  static final int MOST_DEPTH = 5;

  /** The sums that {@link ParallelReduction} must have room for. */
  static final int SUMS = 2 * MOST_DEPTH + 4;

  private static final double LEAST_PIVOT = 1e-10;
  private static final double LEAST_MIXED = 1e-280;
  private static final float MOST_LOG_CHANGE = 2;

  private final ParallelReduction slices;
  private final int size;
  private final float[][] residualChanges = new float[MOST_DEPTH][0];
  private final float[][] outputChanges = new float[MOST_DEPTH][0];
  private final double[][] products = new double[MOST_DEPTH][MOST_DEPTH];
  private double @Nullable [] importance;

  /**
   * The column that {@link #extrapolate} began and {@link #observe} completes; -1 after a restart.
   */
  private int newest = -1;

  private int depth;
  private int columns;
  private boolean logarithmic;
  private double[] mix = new double[MOST_DEPTH];

  AndersonAcceleration(int size, ParallelReduction slices) {
    this.slices = slices;
    this.size = size;
  }

  /**
   * Forgets the history. The weights are scaled so that the probability by importance is near 1.
   */
  void restart(double @Nullable [] weights, boolean mixLogarithms, int steps) {
    depth = steps;
    logarithmic = mixLogarithms;
    importance = weights;
    newest = -1;
    columns = 0;
  }

  /** Lets go of the history's memory. A restart must come before the next step. */
  void release() {
    Arrays.fill(residualChanges, new float[0]);
    Arrays.fill(outputChanges, new float[0]);
  }

  /** Normalizes the output, turns the input into the residual, and returns the residual's size. */
  double observe(double[] output, double[] input) {
    double scale =
        1 / slices.sum((from, to, sums) -> sums[0] += ParallelReduction.sum(output, from, to))[0];
    double[] sums =
        slices.sum(
            (from, to, partial) -> {
              partial[0] += subtract(output, scale, input, from, to);
              weigh(input, output, from, to, partial);
              if (logarithmic) {
                toLogarithms(output, input, from, to);
              }
              if (newest >= 0) {
                complete(input, from, to, partial);
              }
            });
    double[] right = new double[MOST_DEPTH];
    for (int column = 0; column < columns; column++) {
      products[newest][column] = sums[4 + 2 * column];
      products[column][newest] = sums[4 + 2 * column];
      right[column] = sums[5 + 2 * column];
    }
    mix = leastSquares(right);
    return size(sums);
  }

  /**
   * Moves the output to the next iterate, copies that over the residual, and returns the step's
   * size.
   */
  double extrapolate(double[] output, double[] residual) {
    int next = (newest + 1) % depth;
    if (outputChanges[next].length == 0) {
      residualChanges[next] = new float[size];
      outputChanges[next] = new float[size];
    }
    double[] sums =
        slices.sum(
            (from, to, partial) -> {
              float[] correction = outputChanges[next];
              scale(correction, next < columns ? (float) -mix[next] : 0, from, to);
              for (int column = 0; column < columns; column++) {
                if (column != next) {
                  addMultiple(correction, (float) -mix[column], outputChanges[column], from, to);
                }
              }
              if (logarithmic) {
                correctLogarithms(output, residual, correction, residualChanges[next], from, to);
                partial[0] += absoluteSum(residual, from, to);
              } else {
                partial[0] +=
                    correct(output, residual, correction, residualChanges[next], from, to);
              }
              weigh(residual, output, from, to, partial);
              System.arraycopy(output, from, residual, from, to - from);
            });
    newest = next;
    columns = Math.max(columns, next + 1);
    return size(sums);
  }

  /**
   * The size of any change: the largest of its absolute sum, its sum by importance relative to the
   * probability by importance, and, when logarithms are mixed, its mean relative size.
   */
  double size(double[] change, double[] x) {
    return size(
        slices.sum(
            (from, to, sums) -> {
              sums[0] += absoluteSum(change, from, to);
              weigh(change, x, from, to, sums);
            }));
  }

  private static double size(double[] sums) {
    return Math.max(Math.max(sums[0], sums[3]), sums[2] > 0 ? sums[1] / sums[2] : 0);
  }

  private static double absoluteSum(double[] change, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.abs(change[i]);
    }
    return sum;
  }

  private void weigh(double[] change, double[] x, int from, int to, double[] sums) {
    double[] weights = importance;
    for (int i = from; weights != null && i < to; i++) {
      sums[1] += weights[i] * Math.abs(change[i]);
      sums[2] += weights[i] * x[i];
    }
    for (int i = from; logarithmic && i < to; i++) {
      sums[3] +=
          x[i] < UnconvergedStates.UNDERFLOWED
              ? 0
              : Math.min(1, Math.abs(change[i]) / x[i]) / x.length;
    }
  }

  /** Returns the absolute sum of the differences. */
  private static double subtract(double[] output, double scale, double[] input, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double value = output[i] * scale;
      double difference = value - input[i];
      output[i] = value;
      input[i] = difference;
      sum += Math.abs(difference);
    }
    return sum;
  }

  /** Turns each difference from the input into the logarithm of the ratio to it. */
  private static void toLogarithms(double[] output, double[] residual, int from, int to) {
    for (int i = from; i < to; i++) {
      double share = output[i] > LEAST_MIXED ? residual[i] / output[i] : 0;
      residual[i] = -Math.log1p(-Math.min(share, 1 - 1e-15));
    }
  }

  private static void correctLogarithms(
      double[] output,
      double[] residual,
      float[] correction,
      float[] residualChange,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      correction[i] = Math.max(-MOST_LOG_CHANGE, Math.min(MOST_LOG_CHANGE, correction[i]));
      double change = output[i] * Math.expm1(correction[i]);
      residualChange[i] = (float) -residual[i];
      residual[i] = change - output[i] * Math.expm1(-residual[i]);
      output[i] += change;
    }
  }

  /**
   * A state's residual as a difference of probabilities, between {@link #observe} and the next
   * step.
   */
  double difference(double output, double residual) {
    return logarithmic ? -output * Math.expm1(-residual) : residual;
  }

  /** Completes the newest column, and adds to its products and to the residual's. */
  private void complete(double[] residual, int from, int to, double[] sums) {
    if (columns == 2 && (logarithmic || importance == null)) {
      completeOneOfTwo(residual, from, to, sums);
      return;
    }
    float[] residualChange = residualChanges[newest];
    float[] outputChange = outputChanges[newest];
    for (int i = from; i < to; i++) {
      float value = (float) residual[i];
      residualChange[i] += value;
      outputChange[i] += value;
    }
    for (int column = 0; column < columns; column++) {
      multiply(residual, column, from, to, sums);
    }
  }

  /** The usual case in one loop, whose four sums do not wait for each other. */
  private void completeOneOfTwo(double[] residual, int from, int to, double[] sums) {
    float[] residualChange = residualChanges[newest];
    float[] outputChange = outputChanges[newest];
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
      outputChange[i] += (float) value;
      newWithNew += (double) change * change;
      newWithResidual += change * value;
      oldWithNew += older * change;
      oldWithResidual += older * value;
    }
    sums[4 + 2 * newest] += newWithNew;
    sums[5 + 2 * newest] += newWithResidual;
    sums[6 - 2 * newest] += oldWithNew;
    sums[7 - 2 * newest] += oldWithResidual;
  }

  private void multiply(double[] residual, int column, int from, int to, double[] sums) {
    float[] change = residualChanges[column];
    float[] newestChange = residualChanges[newest];
    double[] weights = logarithmic ? null : importance;
    double withNewest = 0;
    double withResidual = 0;
    for (int i = from; i < to; i++) {
      double value = weights == null ? change[i] : change[i] * (1 + weights[i]) * (1 + weights[i]);
      withNewest += value * newestChange[i];
      withResidual += value * residual[i];
    }
    sums[4 + 2 * column] += withNewest;
    sums[5 + 2 * column] += withResidual;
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
   * Applies the correction where it keeps the probability positive, and leaves the whole step in
   * the residual. Returns its absolute sum.
   */
  private static double correct(
      double[] output,
      double[] residual,
      float[] correction,
      float[] residualChange,
      int from,
      int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double change = correction[i];
      if (!(change >= -0.9 * output[i])) {
        change = -0.9 * output[i];
        correction[i] = (float) change;
      }
      output[i] += change;
      residualChange[i] = (float) -residual[i];
      residual[i] += change;
      sum += Math.abs(residual[i]);
    }
    return sum;
  }

  /**
   * Solves the normal equations from the newest column on, leaving out any that adds no direction.
   */
  private double[] leastSquares(double[] right) {
    double[][] rows = new double[columns][columns + 1];
    for (int i = 0; i < columns; i++) {
      for (int j = 0; j < columns; j++) {
        rows[i][j] = products[byAge(i)][byAge(j)];
      }
      rows[i][columns] = right[byAge(i)];
    }
    boolean[] used = new boolean[columns];
    for (int i = 0; i < columns; i++) {
      used[i] = rows[i][i] > LEAST_PIVOT * products[byAge(i)][byAge(i)];
      for (int other = 0; used[i] && other < columns; other++) {
        double factor = other == i ? 0 : rows[other][i] / rows[i][i];
        for (int j = i; j <= columns; j++) {
          rows[other][j] -= factor * rows[i][j];
        }
      }
    }
    double[] solution = new double[MOST_DEPTH];
    for (int i = 0; i < columns; i++) {
      solution[byAge(i)] = used[i] ? rows[i][columns] / rows[i][i] : 0;
      if (!(Math.abs(solution[byAge(i)]) < 1e12)) {
        return new double[MOST_DEPTH];
      }
    }
    return solution;
  }

  private int byAge(int age) {
    return (newest - age + columns) % columns;
  }
}
