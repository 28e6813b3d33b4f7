package dev.spn.sim.random;

import java.util.Arrays;

/**
 * A tree of partial sums, for changing a weight and drawing by weight in O(log n) (Wong and Easton,
 * SIAM Journal on Computing 9, 1980). Each sum is recomputed from its parts, so no rounding error
 * builds up. A node has four children, since a draw has to wait for each level in turn.
 */
public final class SumTree {
  /** The children of node n are the nodes from n times this on. The root is node 1. */
  public static final int ARITY = 4;

  /** The weight of each node. Compiled code writes them, with the additions of {@link #set}. */
  public final double[] sums;

  /** The node of leaf 0, which is also the number of leaves. */
  private final int leaves;

  /** A tree of so many leaves, all of weight 0. */
  public SumTree(int size) {
    leaves = firstLeaf(size);
    sums = new double[2 * leaves];
  }

  /** The node of leaf 0 in a tree of so many leaves. */
  public static int firstLeaf(int size) {
    int power = ARITY;
    while (power < size) {
      power *= ARITY;
    }
    return power;
  }

  /** Sets all weights to 0. */
  public void clear() {
    Arrays.fill(sums, 0);
  }

  /** The sum of all weights. */
  public double total() {
    return sums[1];
  }

  /** The weight of a leaf. */
  public double get(int leaf) {
    return sums[leaves + leaf];
  }

  /** Sets the weight of a leaf. */
  public void set(int leaf, double weight) {
    int node = leaves + leaf;
    // Adding 0 turns -0, which would not compare by its bits, into 0.
    double sum = weight + 0.0;
    do {
      sums[node] = sum;
      sum = (sum + sums[node ^ 1]) + (sums[node ^ 2] + sums[node ^ 3]);
      node >>= 2;
    } while (node > 1);
    sums[1] = sum;
  }

  /**
   * The leaf at a fraction, in [0, 1), of the total, which must be positive. Its weight is
   * positive.
   */
  public int pick(double fraction) {
    double left = fraction * sums[1];
    int node = 1;
    do {
      node *= ARITY;
      double firstTwo = sums[node] + sums[node + 1];
      long one = Double.doubleToRawLongBits(sums[node]);
      long two = Double.doubleToRawLongBits(firstTwo);
      long three = Double.doubleToRawLongBits(firstTwo + sums[node + 2]);
      // Each mask is all ones if so many children are passed. A branch would often be mispredicted.
      long bits = Double.doubleToRawLongBits(left);
      long pastOne = ~(bits - one) >> 63;
      long pastTwo = ~(bits - two) >> 63;
      long pastThree = ~(bits - three) >> 63;
      node -= (int) (pastOne + pastTwo + pastThree);
      left -=
          Double.longBitsToDouble(
              (one & pastOne) + ((two - one) & pastTwo) + ((three - two) & pastThree));
    } while (node < leaves);
    // Rounding can overshoot the last positive leaf of a subtree.
    while (sums[node] == 0) {
      node--;
    }
    return node - leaves;
  }
}
