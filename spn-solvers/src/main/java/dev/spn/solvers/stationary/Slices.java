package dev.spn.solvers.stationary;

import dev.spn.api.service.Workers;
import java.util.Arrays;

/**
 * Loops over a vector on all threads. The slices do not depend on the number of threads, and their
 * sums are added in order, so neither do the digits.
 */
final class Slices {
  private static final int LENGTH = 1 << 10;
  private static final int SLICES_A_TASK = 16;

  private final int size;
  private final Workers workers;
  private final double[][] partialSums;

  /** The work on one slice, which adds to the sums. */
  @FunctionalInterface
  interface Body {
    void run(int from, int to, double[] sums);
  }

  Slices(int size, int mostSums, Workers workers) {
    this.size = size;
    this.workers = workers;
    this.partialSums = new double[(size - 1) / (LENGTH * SLICES_A_TASK) + 1][mostSums];
  }

  double[] sum(Body body) {
    workers.run(
        partialSums.length,
        task -> {
          Arrays.fill(partialSums[task], 0);
          int first = task * LENGTH * SLICES_A_TASK;
          int end = Math.min(size, first + LENGTH * SLICES_A_TASK);
          for (int from = first; from < end; from += LENGTH) {
            body.run(from, Math.min(end, from + LENGTH), partialSums[task]);
          }
        });
    double[] total = new double[partialSums[0].length];
    for (double[] sums : partialSums) {
      for (int i = 0; i < total.length; i++) {
        total[i] += sums[i];
      }
    }
    return total;
  }

  static double sum(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }
}
