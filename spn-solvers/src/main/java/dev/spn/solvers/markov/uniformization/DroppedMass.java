package dev.spn.solvers.markov.uniformization;

import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import java.util.List;

/**
 * The probability that uniformization has dropped from its active window, and how much more it may
 * drop. What is dropped could have earned the greatest reward at every later jump. If that is a
 * small share of the mean after each jump, it is as small a share of any mixture of those means. So
 * one relative bound serves all times, however small the answers are.
 */
final class DroppedMass {
  /** A mean that may fall is allowed for as if it fell by this factor more than its trend says. */
  private static final double UNFORESEEN_FALL = 1e-12;

  /**
   * Such a mean shows its trend after this share of the jumps, and nothing is dropped till then.
   */
  private static final double SHARE_FOR_TREND = 1.0 / 16;

  private final List<TransientReward> rewards;
  private final boolean survival;
  private final double limit;
  private final double jumps;

  /** For each reward, the sum of its means so far; and the same sum of the dropped mass. */
  private final double[] sumsOfMeans;

  private final double[] lastMeans;
  private int jumpsMade;
  private double sumOfMass;
  private double mass;
  private double allowance;
  private double relativeError;

  /** For about so many jumps, and a limit on the relative error. With a limit of 0, none drops. */
  DroppedMass(TransientProblem problem, double limit, double jumps) {
    this.limit = limit;
    this.jumps = jumps;
    rewards = problem.rewards();
    survival = problem.isSurvival();
    sumsOfMeans = new double[rewards.size()];
    lastMeans = new double[rewards.size()];
  }

  /** Counts a jump that dropped so much, and left the rewards with these means. */
  void add(double dropped, double[] means) {
    if (limit == 0) {
      return;
    }
    mass += dropped;
    sumOfMass += mass;
    double smallest = 1;
    for (int i = 0; i < sumsOfMeans.length; i++) {
      TransientReward reward = rewards.get(i);
      double mean = means[i] / reward.maximum();
      sumsOfMeans[i] += mean;
      if (mass > 0) {
        double share = reward.isIntegral() ? sumOfMass / sumsOfMeans[i] : mass / mean;
        relativeError = Math.max(relativeError, share);
      }
      smallest = Math.min(smallest, lastingMean(i, mean));
      lastMeans[i] = mean;
    }
    jumpsMade++;
    allowance = smallest > 0 ? limit / 2 * smallest / jumps : 0;
  }

  /** The mean that later jumps can count on. Like the present one, it is a share of the maximum. */
  private double lastingMean(int index, double mean) {
    TransientReward reward = rewards.get(index);
    if (reward.isIntegral()) {
      return sumsOfMeans[index] / jumps;
    }
    if (survival && reward.values()[TransientProblem.ABSORBING_STATE] > 0) {
      return mean;
    }
    if (jumpsMade < SHARE_FOR_TREND * jumps) {
      return 0;
    }
    double fall = mean < lastMeans[index] ? mean / lastMeans[index] : 1;
    return UNFORESEEN_FALL * mean * Math.pow(fall, Math.max(0, jumps - jumpsMade));
  }

  /** The probability that the next jump may drop. */
  double allowance() {
    return allowance;
  }

  /** A bound on what any answer so far has lost, relative to it. */
  double relativeError() {
    return relativeError;
  }

  /** Whether a mean has fallen so far that the dropped mass is too much for it. */
  boolean exceedsLimit() {
    return !(relativeError <= limit);
  }
}
