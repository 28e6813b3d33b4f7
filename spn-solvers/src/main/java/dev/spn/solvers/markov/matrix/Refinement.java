package dev.spn.solvers.markov.matrix;

import dev.spn.api.statespace.StationaryVector;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures the error of a stationary vector, and drives it down in every state. */
public final class Refinement {
  private static final int MAX_ROUNDS = 40;

  /** A probability below this may have lost its digits to underflow. */
  private static final double MIN_PROBABILITY = 1e-250;

  private Refinement() {}

  /** Refines until the mean relative error of the states, unlikely ones too, meets the target. */
  public static void ofEveryState(StationaryVector vector, double target) {
    double[] importance = new double[vector.size()];
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Arrays.setAll(
          importance,
          state -> vector.probability(state) > MIN_PROBABILITY ? 1 / vector.probability(state) : 0);
      if (!vector.refine(importance, target)) {
        return;
      }
    }
  }

  /** The same for the sums over groups of states. A state with a negative group is left out. */
  public static void ofEveryGroup(
      StationaryVector vector, int groups, IntUnaryOperator groupOf, double target) {
    int[] grouped =
        IntStream.range(0, vector.size()).filter(state -> groupOf.applyAsInt(state) >= 0).toArray();
    double[] importance = new double[vector.size()];
    for (int round = 0; round < MAX_ROUNDS; round++) {
      double[] sums = new double[groups];
      for (int state : grouped) {
        sums[groupOf.applyAsInt(state)] += vector.probability(state);
      }
      for (int state : grouped) {
        double sum = sums[groupOf.applyAsInt(state)];
        importance[state] = sum > MIN_PROBABILITY ? 1 / sum : 0;
      }
      if (!vector.refine(importance, target)) {
        return;
      }
    }
  }

  /** The mean relative error of the probabilities that have not underflowed. */
  public static double meanRelativeError(StationaryVector vector) {
    double sum = 0;
    for (int state = 0; state < vector.size(); state++) {
      double probability = vector.probability(state);
      sum += probability > 1e50 * MIN_PROBABILITY ? vector.error(state) / probability : 0;
    }
    return sum / vector.size();
  }

  /**
   * The relative error of a mean reward: the sum of importance times error, over the sum of
   * importance times probability. Null weighs all states alike.
   */
  public static double weightedError(StationaryVector vector, double @Nullable [] importance) {
    double error = 0;
    double probability = 0;
    for (int state = 0; state < vector.size(); state++) {
      double weight = importance == null ? 1 : importance[state];
      error += weight * vector.error(state);
      probability += weight * vector.probability(state);
    }
    return error == 0 ? 0 : error / probability;
  }
}
