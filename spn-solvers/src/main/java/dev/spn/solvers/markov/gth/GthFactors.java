package dev.spn.solvers.markov.gth;

/**
 * The triangular factors that GTH elimination leaves of M, which is -Q without the row and the
 * column of state 0. A right-hand side of one sign is solved with no subtraction. O(nb) a solution.
 */
final class GthFactors {
  private final double[][] rows;
  private final int[] offsets;
  private final double[] pivots;

  /** Left of its diagonal, a row holds rates over its pivot; right of it, rates. */
  GthFactors(double[][] rows, int[] offsets, double[] pivots) {
    this.rows = rows;
    this.offsets = offsets;
    this.pivots = pivots;
  }

  /** Replaces b by the x of xM = b. */
  void solveRow(double[] x) {
    for (int state = x.length - 1; state > 0; state--) {
      scatter(x, state, Math.max(1, offsets[state]), state);
    }
    for (int state = 1; state < x.length; state++) {
      x[state] /= pivots[state];
      scatter(x, state, state + 1, offsets[state] + rows[state].length);
    }
    x[0] = 0;
  }

  /** Replaces r by the h of Mh = r. */
  void solveColumn(double[] h) {
    for (int state = h.length - 1; state > 0; state--) {
      int end = offsets[state] + rows[state].length;
      h[state] = (h[state] + gather(h, state, state + 1, end)) / pivots[state];
    }
    for (int state = 1; state < h.length; state++) {
      h[state] += gather(h, state, Math.max(1, offsets[state]), state);
    }
    h[0] = 0;
  }

  private void scatter(double[] x, int state, int from, int to) {
    double[] row = rows[state];
    int offset = offsets[state];
    // Arithmetic on subnormal numbers is slow, so they count as 0.
    double factor = Math.abs(x[state]) < Double.MIN_NORMAL ? 0 : x[state];
    for (int other = from; factor != 0 && other < to; other++) {
      x[other] += factor * row[other - offset];
    }
  }

  private double gather(double[] h, int state, int from, int to) {
    double[] row = rows[state];
    int offset = offsets[state];
    double sum = 0;
    for (int other = from; other < to; other++) {
      sum += row[other - offset] * h[other];
    }
    return sum;
  }
}
