package dev.spn.solvers.markov.gth;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;

/**
 * The envelope, or variable band, of a generator: the entries that elimination from the last state
 * down can fill. Breadth-first order keeps it narrow for queues and repair models. State 0 is left
 * out and stored apart, so a chain that restarts from anywhere is still narrow.
 */
public final class Envelope {
  private static final int SAMPLED_COLUMNS = 256;

  /** For each column its first row, and for each row its first column. Neither ever decreases. */
  final int[] top;

  final int[] left;
  private double operations;
  private double cells;

  private record CachedOperations(double operations) {}

  /** Measures a chain, in one pass. */
  public Envelope(Generator chain) {
    int size = chain.size();
    top = new int[size];
    left = new int[size];
    for (int state = 0; state < size; state++) {
      left[state] = state;
    }
    for (int state = 1; state < size; state++) {
      scanColumn(chain.columns(state), state);
    }
    for (int state = size - 1; state > 0; state--) {
      if (state < size - 1) {
        top[state] = Math.min(top[state], top[state + 1]);
        left[state] = Math.min(left[state], left[state + 1]);
      }
      operations += (state - top[state] + 1.0) * (state - left[state] + 1.0);
      cells += 2.0 * state - top[state] - left[state] + 1;
    }
  }

  /**
   * The {@link #operations()} of a chain, which are worked out once. The band is not kept. If they
   * are too many for {@code auto}, this may be a lower bound that is so too.
   */
  public static double operations(Generator chain, RunCache cache) {
    return cache.get(
            CachedOperations.class,
            chain,
            () -> {
              double least = leastOperations(chain);
              return new CachedOperations(
                  least > Costs.MAX_AUTO_COST ? least : new Envelope(chain).operations);
            })
        .operations;
  }

  /** A lower bound on the operations, from the envelope of a few evenly spaced columns. */
  static double leastOperations(Generator chain) {
    int stride = chain.size() / SAMPLED_COLUMNS;
    if (stride < 2) {
      return 0;
    }
    int[] lastRows = new int[SAMPLED_COLUMNS];
    double least = 0;
    // The first sampled column that reaches down to the present one.
    int reaching = 1;
    for (int sample = 1; sample < SAMPLED_COLUMNS; sample++) {
      int state = sample * stride;
      int firstRow = state;
      lastRows[sample] = state;
      Generator.Columns columns = chain.columns(state);
      for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
        int source = columns.source(entry);
        firstRow = source > 0 ? Math.min(firstRow, source) : firstRow;
        lastRows[sample] = Math.max(lastRows[sample], source);
      }
      while (lastRows[reaching] < state) {
        reaching++;
      }
      // These extents hold for every state since the sample before.
      double height = Math.max(0, state - stride - firstRow);
      double width = Math.max(0, state - stride - reaching * stride);
      least += stride * height * width;
    }
    return least;
  }

  private void scanColumn(Generator.Columns columns, int state) {
    int first = state;
    for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
      int source = columns.source(entry);
      if (source > 0) {
        first = Math.min(first, source);
        left[source] = Math.min(left[source], state);
      }
    }
    top[state] = first;
  }

  /** The multiplications and additions that elimination takes at most. */
  public double operations() {
    return operations;
  }

  /** The entries of the factors. */
  public double cells() {
    return cells;
  }

  /** About the memory that elimination takes. */
  public double bytes() {
    return 8 * 1.25 * cells + 80.0 * top.length;
  }
}
