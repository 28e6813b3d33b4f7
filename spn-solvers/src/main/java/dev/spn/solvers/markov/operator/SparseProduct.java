package dev.spn.solvers.markov.operator;

import dev.spn.api.statespace.Generator;

/** The product of a row vector with the sparse columns of a chain, without the diagonal. */
final class SparseProduct implements GeneratorOperator.Product {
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
      double inflow = 0;
      for (int end = block.end(state); entry < end; entry++) {
        inflow += x[block.source(entry)] * block.rate(entry);
      }
      product[state] = inflow;
    }
  }
}
