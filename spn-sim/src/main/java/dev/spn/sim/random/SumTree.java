package dev.spn.sim.random;

import java.util.Arrays;

/**
 * Weights to draw from in O(log n) (Wong and Easton, SIAM Journal on Computing 9, 1980). Each sum
 * is computed anew from its two halves, so no rounding builds up.
 */
public final class SumTree {
  private final int leaves;
  private final double[] sums;

  public SumTree(int size) {
    leaves = size <= 1 ? 1 : 2 * Integer.highestOneBit(size - 1);
    sums = new double[2 * leaves];
  }

  public void clear() {
    Arrays.fill(sums, 0);
  }

  public double total() {
    return sums[1];
  }

  public double get(int leaf) {
    return sums[leaves + leaf];
  }

  public void set(int leaf, double weight) {
    int node = leaves + leaf;
    double sum = weight;
    for (; node > 1; node >>= 1) {
      sums[node] = sum;
      sum += sums[node ^ 1];
    }
    sums[1] = sum;
  }

  /** The leaf at this share of a positive total. Its weight is positive. */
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
