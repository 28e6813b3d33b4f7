package dev.spn.solvers.chain;

import dev.spn.api.statespace.Generator;

/** Columns with a one-byte code for each rate. Most nets have few enough distinct rates for it. */
public final class NarrowColumns implements Generator.Columns {
  static final int MOST_RATES = 1 << Byte.SIZE;

  final int[] sources;
  final byte[] codes;
  private final int firstState;

  /** Where each column starts, and last where they end. */
  private final int[] starts;

  private final double[] rates;

  NarrowColumns(int firstState, int[] starts, int entries, double[] rates) {
    this.firstState = firstState;
    this.starts = starts;
    this.sources = new int[entries];
    this.codes = new byte[entries];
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
    return rates[Byte.toUnsignedInt(codes[entry])];
  }
}
