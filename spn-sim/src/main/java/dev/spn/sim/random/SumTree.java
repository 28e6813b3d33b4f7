package dev.spn.sim.random;

import java.util.Arrays;

/**
 * A binary tree of partial sums, for changing a weight and drawing by weight in O(log n) (Wong and
 * Easton, SIAM Journal on Computing 9, 1980). Each sum is recomputed from its two halves, so no
 * rounding error builds up.
 */
public final class SumTree {
  private final int leaves;
  private final double[] sums;

  /** A tree of so many leaves, all of weight 0. */
  public SumTree(int size) {
    leaves = size <= 1 ? 1 : 2 * Integer.highestOneBit(size - 1);
    sums = new double[2 * leaves];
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
    double sum = weight;
    for (; node > 1; node >>= 1) {
      sums[node] = sum;
      sum += sums[node ^ 1];
    }
    sums[1] = sum;
  }

  /**
   * The leaf at a fraction, in [0, 1), of the total, which must be positive. Its weight is
   * positive.
   */
  public int pick(double fraction) {
    double left = fraction * sums[1];
    int node = 1;
    while (node < leaves) {
      node *= 2;
      double first = sums[node];
      // All ones to go right. A branch here would be mispredicted half of the time.
      long right = ~Double.doubleToRawLongBits(left - first) >> 63;
      left -= Double.longBitsToDouble(Double.doubleToRawLongBits(first) & right);
      node -= (int) right;
    }
    // Rounding can overshoot the last positive leaf of a subtree.
    while (sums[node] == 0) {
      node--;
    }
    return node - leaves;
  }
}
