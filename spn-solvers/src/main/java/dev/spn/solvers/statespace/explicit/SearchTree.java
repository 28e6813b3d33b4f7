package dev.spn.solvers.statespace.explicit;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The parent of each state in the breadth-first search tree, in two bits a state. Parents never
 * decrease from one state to the next, so the sum of a state and its parent strictly increases, and
 * the sums can be stored as a set of bits: that of state i is the i-th set bit.
 */
final class SearchTree {
  private static final int STRIDE = 256;

  private final BitSet sums = new BitSet();

  /** The sum of every {@link #STRIDE}-th state, from which a query counts on. */
  private int[] sampledSums = new int[4];

  private int states;

  /** Adds the next state; the parent of an initial one is -1. */
  void add(int parent) {
    int sum = states + parent + 1;
    if (states % STRIDE == 0) {
      sampledSums =
          states / STRIDE < sampledSums.length
              ? sampledSums
              : Arrays.copyOf(sampledSums, 2 * (states / STRIDE));
      sampledSums[states / STRIDE] = sum;
    }
    sums.set(sum);
    states++;
  }

  int parent(int state) {
    int sum = sampledSums[state / STRIDE];
    for (int i = 0; i < state % STRIDE; i++) {
      sum = sums.nextSetBit(sum + 1);
    }
    return sum - state - 1;
  }
}
