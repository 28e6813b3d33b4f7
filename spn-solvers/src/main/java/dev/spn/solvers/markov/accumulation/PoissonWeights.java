package dev.spn.solvers.markov.accumulation;

import dev.spn.solvers.markov.matrix.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The probabilities of a Poisson distribution, by recurrence outward from the mode. */
final class PoissonWeights {
  /** A probability below this counts as 0. */
  static final double UNDERFLOW = 1e-290;

  /** The first count whose probability has not underflowed. */
  final int first;

  /** The probabilities from the first count on. */
  private final double[] weights;

  /** Up to the count beyond which the rest is at most {@code negligible}. */
  PoissonWeights(double mean, double negligible) {
    int mode = (int) mean;
    DoubleStream.Builder downward = DoubleStream.builder();
    double weight = 1;
    for (int count = mode; count >= 0 && weight > UNDERFLOW; weight *= count-- / mean) {
      downward.add(weight);
    }
    double[] head = downward.build().toArray();
    first = mode + 1 - head.length;
    DoubleStream.Builder all = DoubleStream.builder();
    for (int i = head.length - 1; i >= 0; i--) {
      all.add(head[i]);
    }
    // The rest is below a geometric series in the next ratio.
    weight = mean / (mode + 1);
    for (int count = mode + 1;
        weight > negligible * (1 - mean / (count + 1));
        weight *= mean / ++count) {
      all.add(weight);
    }
    weights = all.build().toArray();
    Vectors.scale(weights, 1 / Arrays.stream(weights).sum());
  }

  int last() {
    return first + weights.length - 1;
  }

  double of(int count) {
    return count < first || count > last() ? 0 : weights[count - first];
  }
}
