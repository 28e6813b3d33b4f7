package dev.spn.solvers.markov.matrix;

import dev.spn.api.service.Workers;
import java.util.Arrays;

/**
 * Loops over a vector on all threads. The slices do not depend on the number of threads, and their
 * sums are added in order, so neither do the digits.
 */
public final class ParallelReduction {
  private static final int LENGTH = 1 << 10;

  private final int size;
  private final int taskLength;
  private final Workers workers;
  private final double[][] partialSums;

  /** The work on one slice, which adds to the sums. */
  @FunctionalInterface
  public interface Body {
    /** Works on the indices from {@code from} up to {@code to}. */
    void run(int from, int to, double[] sums);
  }

  /** A thread takes so many slices of 1,024 at a time: the lighter the body, the more. */
  public ParallelReduction(int size, int mostSums, int slicesATask, Workers workers) {
    this.size = size;
    this.taskLength = LENGTH * slicesATask;
    this.workers = workers;
    this.partialSums = new double[(size - 1) / taskLength + 1][mostSums];
  }

  /** Runs the body on every slice, and returns its sums. */
  public double[] sum(Body body) {
    workers.run(
        partialSums.length,
        task -> {
          Arrays.fill(partialSums[task], 0);
          int first = task * taskLength;
          int end = Math.min(size, first + taskLength);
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

  /** The sum of a slice. */
  public static double sum(double[] values, int from, int to) {
    // Four sums do not wait for each other.
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      first += values[i];
      second += values[i + 1];
      third += values[i + 2];
      fourth += values[i + 3];
    }
    for (; i < to; i++) {
      first += values[i];
    }
    return (first + second) + (third + fourth);
  }
}
