package dev.spn.solvers.chain;

import dev.spn.api.statespace.Generator;
import org.jspecify.annotations.Nullable;

/**
 * Columns with an {@code int} for each source, and beside it the rate or a two-byte code for it.
 */
public final class WideColumns implements Generator.Columns {
  private final int firstState;
  private final int[] starts;
  final int[] sources;
  final char @Nullable [] codes;
  final double[] rates;

  /**
   * A view of the arrays. {@code starts} says where each column starts, and last where they end.
   */
  public WideColumns(int firstState, int[] starts, int[] sources, double[] rates) {
    this(firstState, starts, sources, null, rates);
  }

  WideColumns(
      int firstState, int[] starts, int[] sources, char @Nullable [] codes, double[] rates) {
    this.firstState = firstState;
    this.starts = starts;
    this.sources = sources;
    this.codes = codes;
    this.rates = rates;
  }

  @Override
  public int endState() {
    return firstState + starts.length - 1;
  }

  @Override
  public int begin(int state) {
    return starts[state - firstState];
  }

  @Override
  public int end(int state) {
    return starts[state - firstState + 1];
  }

  @Override
  public int source(int entry) {
    return sources[entry];
  }

  @Override
  public double rate(int entry) {
    return rates[codes == null ? entry : codes[entry]];
  }
}
