package dev.spn.solvers.markov.operator;

import dev.spn.api.statespace.Generator;

/** The product of a row vector with the sparse columns of a chain, without the diagonal. */
final class SparseProduct implements GeneratorOperator.Product {
  /**
   * Many equal terms all round the same way. Over many jumps, a state with more rates into it than
   * this would then gain or lose more probability than the bounds allow for.
   */
  static final int LONG_COLUMN = 32;

  private final Generator chain;

  SparseProduct(Generator chain) {
    this.chain = chain;
  }

  @Override
  public void multiply(double[] vector, double[] product, int from, int to) {
    for (int first = from; first < to; ) {
      Generator.Columns block = chain.columns(first);
      int end = Math.min(to, block.endState());
      multiply(block, vector, product, first, end);
      first = end;
    }
  }

  private static void multiply(
      Generator.Columns block, double[] x, double[] product, int from, int to) {
    int entry = block.begin(from);
    for (int state = from; state < to; state++) {
      int end = block.end(state);
      product[state] =
          end - entry > LONG_COLUMN ? longSum(block, x, entry, end) : sum(block, x, entry, end);
      entry = end;
    }
  }

  private static double sum(Generator.Columns block, double[] x, int begin, int end) {
    double inflow = 0;
    for (int entry = begin; entry < end; entry++) {
      inflow += x[block.source(entry)] * block.rate(entry);
    }
    return inflow;
  }

  /** Pairwise summation, whose rounding grows only with the logarithm of the length. */
  private static double longSum(Generator.Columns block, double[] x, int begin, int end) {
    int middle = (begin + end) >>> 1;
    return end - begin > LONG_COLUMN / 2
        ? longSum(block, x, begin, middle) + longSum(block, x, middle, end)
        : sum(block, x, begin, end);
  }
}
