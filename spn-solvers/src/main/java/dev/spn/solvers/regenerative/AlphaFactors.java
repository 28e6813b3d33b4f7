package dev.spn.solvers.regenerative;

import dev.spn.api.result.AnalysisException;
import dev.spn.solvers.runtime.Memory;

/**
 * The distribution of the number N of Poisson jumps within a delay, for the first so many numbers:
 * the alpha-factors of German (Performance Analysis of Communication Systems, 2000). Both tails are
 * integrals of positive terms, so both keep their digits.
 */
final class AlphaFactors {
  private static final double LEAST = 1e-295;

  /** P(N ≤ k) and P(N > k). */
  private final double[] atMost;

  private final double[] more;

  /** The sum of P(N > j) over all j ≥ k, which is the mean of the jumps after the k-th. */
  private final double[] left;

  private final double[] poisson;

  AlphaFactors(QuadraturePanels law, double rate, int length, AccuracyLevel level) {
    double reach = length + 38 * Math.sqrt(length) + 700;
    int room = (int) (reach + 38 * Math.sqrt(reach) + 300);
    Memory.require(32.0 * room, "the weights of a delay", AnalysisException.Reason.METHOD_FAILED);
    atMost = new double[room];
    more = new double[room];
    poisson = new double[room];
    // Beyond twice the longest delay and a margin, P(N ≤ k) is near 1, and is not read.
    double stop = Math.min(reach / rate, 2 * law.end() + 100 / rate);
    law.integrate(
        0,
        stop,
        rate,
        level,
        (time, weight) ->
            add(
                rate * time,
                rate * weight * law.cdf(time),
                rate * weight * law.survival(time, level)));
    left = new double[room + 1];
    left[room] = rate * law.meanBeyond(stop, level);
    for (int k = room - 1; k >= 0; k--) {
      left[k] = left[k + 1] + more[k];
    }
  }

  /** Adds multiples of the Poisson probabilities, which go outward from the mode. */
  private void add(double mean, double toAtMost, double toMore) {
    int mode = (int) mean;
    poisson[mode] = 1;
    double total = 1;
    int first = mode;
    for (; first > 0 && poisson[first] > LEAST; first--) {
      poisson[first - 1] = poisson[first] * (first / mean);
      total += poisson[first - 1];
    }
    int end = mode + 1;
    for (; end < poisson.length && poisson[end - 1] > LEAST; end++) {
      poisson[end] = poisson[end - 1] * (mean / end);
      total += poisson[end];
    }
    double early = toAtMost / total;
    double late = toMore / total;
    for (int k = first; k < end; k++) {
      atMost[k] += early * poisson[k];
      more[k] += late * poisson[k];
    }
  }

  /** P(N = k), from the smaller tail. */
  double exactly(int k) {
    if (k == 0) {
      return atMost[0];
    }
    return Math.max(0, more[k] > 0.5 ? atMost[k] - atMost[k - 1] : more[k - 1] - more[k]);
  }

  /** P(N > k). */
  double more(int k) {
    return more[k];
  }

  /** The mean of the jumps after the k-th. */
  double left(int k) {
    return left[k];
  }
}
