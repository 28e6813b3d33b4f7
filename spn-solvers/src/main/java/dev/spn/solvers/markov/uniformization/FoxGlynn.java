package dev.spn.solvers.markov.uniformization;

import dev.spn.api.result.AnalysisException;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;

/**
 * Weighs a reward's mean after each jump by the Poisson probability of that many jumps. The weights
 * are computed outward from the mode (Fox and Glynn, CACM 31, 1988), and each tail is cut relative
 * to the sum, so a tiny answer keeps its digits. A time takes O(√(qt)) terms.
 */
final class FoxGlynn {
  private static final double MIN_WEIGHT = 1e-280;

  private static final double NEGLIGIBLE = 1e-17;

  private final TransientReward reward;
  private final double rate;

  /** The mean after each number of jumps; for an integral, the sum of the earlier means over q. */
  private double[] terms = new double[64];

  private int count;
  private double sum;

  /** A weighted sum, and a bound on what the jumps that were not made would add to it. */
  record Mixture(double value, double tail) {}

  FoxGlynn(TransientReward reward, double rate) {
    this.reward = reward;
    this.rate = rate;
  }

  /** The jumps after which the Poisson tail of this mean is about 1e-12. */
  static double usualSteps(double mean) {
    return Math.ceil(mean + 7 * Math.sqrt(mean) + 12);
  }

  /** The jumps after which the Poisson tail of this mean has underflowed. */
  static double allSteps(double mean) {
    return Math.ceil(mean + 37 * Math.sqrt(mean) + 300);
  }

  /** Appends the mean after one more jump. */
  void add(double mean) {
    if (count == terms.length) {
      Memory.require(
          16.0 * count, "the means after each jump", AnalysisException.Reason.METHOD_FAILED);
      terms = Arrays.copyOf(terms, 2 * count);
    }
    terms[count++] = reward.isIntegral() ? sum / rate : mean;
    sum += mean;
  }

  int count() {
    return count;
  }

  /** The result at a time. There must be more terms than jumps are expected by then. */
  Mixture at(double time) {
    double mean = rate * time;
    int mode = (int) mean;
    double total = 1;
    double value = terms[mode];
    double bound = reward.boundAt(time);
    double weight = 1;
    // On either side of the mode, k times the weight of k bounds all the weights farther out.
    for (int k = mode;
        k > 0 && weight > MIN_WEIGHT && weight * k * bound > NEGLIGIBLE * value;
        k--) {
      weight *= k / mean;
      total += weight;
      value += weight * terms[k - 1];
    }
    weight = 1;
    for (int k = mode + 1; ; k++) {
      weight *= mean / k;
      double largest = reward.isIntegral() ? reward.maximum() * k / rate : bound;
      if (k == count || weight * k * largest <= NEGLIGIBLE * value || weight < MIN_WEIGHT) {
        double tail = weight * largest / (1 - mean / k);
        return new Mixture(value / total, tail / total);
      }
      total += weight;
      value += weight * terms[k];
    }
  }

  /** The Poisson probabilities up to where they underflow. */
  static double[] weights(double mean) {
    double[] weights = new double[(int) allSteps(mean)];
    int mode = (int) mean;
    weights[mode] = 1;
    for (int k = mode; k > 0 && weights[k] > MIN_WEIGHT; k--) {
      weights[k - 1] = weights[k] * k / mean;
    }
    int end = mode + 1;
    for (; end < weights.length && weights[end - 1] > MIN_WEIGHT; end++) {
      weights[end] = weights[end - 1] * mean / end;
    }
    Vectors.scale(weights, 1 / Arrays.stream(weights).sum());
    return Arrays.copyOf(weights, end);
  }
}
