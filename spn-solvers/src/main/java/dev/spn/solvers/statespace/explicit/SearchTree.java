package dev.spn.solvers.statespace.explicit;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The state that each was first reached from, in two bits a state. In a breadth-first search the
 * parents never fall, so the sum of a state and its parent rises, and is kept as a set bit.
 */
final class SearchTree {
  private static final int STRIDE = 256;

  private final BitSet sums = new BitSet();
  private int[] anchors = new int[4];
  private int states;

  /** Adds the next state; the parent of an initial one is -1. */
  void add(int parent) {
    int sum = states + parent + 1;
    if (states % STRIDE == 0) {
      anchors = states / STRIDE < anchors.length ? anchors : Arrays.copyOf(anchors, states / 128);
      anchors[states / STRIDE] = sum;
    }
    sums.set(sum);
    states++;
  }

  int parent(int state) {
    int sum = anchors[state / STRIDE];
    for (int i = 0; i < state % STRIDE; i++) {
      sum = sums.nextSetBit(sum + 1);
    }
    return sum - state - 1;
  }
}
