package dev.spn.solvers.markov.matrix;

import dev.spn.api.service.Workers;
import java.util.Arrays;

/**
 * A loop over the indices of a vector on all threads, which adds up some sums on its way. The loop
 * goes in blocks that fit the first-level cache, so several passes over one block cost little more
 * than one. Neither the blocks nor the order of the additions depend on the number of threads, so
 * neither do the digits.
 */
public final class ParallelReduction {
  /** The indices in each block but the last. */
  public static final int BLOCK_LENGTH = 1 << 10;

  private final int size;
  private final int taskLength;
  private final Workers workers;
  private final double[][] partialSums;

  /** The work on one block. */
  @FunctionalInterface
  public interface Body {
    /** Works on the indices from {@code from} up to {@code to}, and adds to the sums. */
    void run(int from, int to, double[] sums);
  }

  /**
   * A loop over {@code size} indices with {@code sumCount} sums.
   *
   * @param blocksPerTask the blocks of 1,024 that a thread takes at a time; more for a light body
   */
  public ParallelReduction(int size, int sumCount, int blocksPerTask, Workers workers) {
    this.size = size;
    this.taskLength = BLOCK_LENGTH * blocksPerTask;
    this.workers = workers;
    this.partialSums = new double[(size - 1) / taskLength + 1][sumCount];
  }

  /** Runs the body on every block, and returns its sums. */
  public double[] run(Body body) {
    workers.run(
        partialSums.length,
        task -> {
          Arrays.fill(partialSums[task], 0);
          int first = task * taskLength;
          int end = Math.min(size, first + taskLength);
          for (int from = first; from < end; from += BLOCK_LENGTH) {
            body.run(from, Math.min(end, from + BLOCK_LENGTH), partialSums[task]);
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
}
