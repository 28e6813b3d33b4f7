package dev.spn.solvers.markov.matrix;

/** Columns with a one-byte code for each rate. Most nets have few enough distinct rates for it. */
public final class NarrowColumns extends SparseColumns {
  static final int MOST_RATES = 1 << Byte.SIZE;

  final byte[] codes;

  private final double[] rates;

  NarrowColumns(int firstState, int[] starts, int entries, double[] rates) {
    super(firstState, starts, new int[entries]);
    this.codes = new byte[entries];
    this.rates = rates;
  }

  @Override
  public double rate(int entry) {
    return rates[Byte.toUnsignedInt(codes[entry])];
  }
}
