package dev.spn.solvers.measure;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.markov.steadystate.LimitingDistribution;
import java.util.Arrays;

/** The mean of each reward under a distribution, from one pass over the states on all threads. */
final class MeanRewards {
  /** The parts of a pass do not depend on the number of threads, so neither do the digits. */
  private static final int MAX_PARTS = 64;

  /** Each part has a reader of its own, which takes time to set up and to fill its caches. */
  private static final int MIN_PART_STATES = 1 << 15;

  private static final int BLOCK = 1 << 10;

  /** For the rounding in the rates, the rewards and these sums. */
  private static final double ROUNDING = 64 * Math.ulp(1.0);

  /** Probabilities below this may have underflowed. */
  static final double UNDERFLOW = 1e-280;

  private final LimitingDistribution distribution;
  private final RewardStructure rewardStructure;
  private final Accuracy accuracy;
  private final Workers workers;
  private final Cancellation cancellation;
  private final Sums total;

  private static final class Sums {
    final double[] means;
    final double[] sizes;
    final double[] errors;
    final double[] least;
    final double[] most;

    Sums(int rewards) {
      means = new double[rewards];
      sizes = new double[rewards];
      errors = new double[rewards];
      least = new double[rewards];
      most = new double[rewards];
      Arrays.fill(least, Double.POSITIVE_INFINITY);
      Arrays.fill(most, Double.NEGATIVE_INFINITY);
    }

    void add(double[] rewards, double probability, double error) {
      for (int i = 0; i < means.length; i++) {
        double reward = rewards[i];
        means[i] += reward * probability;
        sizes[i] += Math.abs(reward) * probability;
        errors[i] += Math.abs(reward) * error;
        least[i] = reward < least[i] ? reward : least[i];
        most[i] = reward > most[i] ? reward : most[i];
      }
    }

    void add(Sums other) {
      for (int i = 0; i < means.length; i++) {
        means[i] += other.means[i];
        sizes[i] += other.sizes[i];
        errors[i] += other.errors[i];
        least[i] = Math.min(least[i], other.least[i]);
        most[i] = Math.max(most[i], other.most[i]);
      }
    }
  }

  @FunctionalInterface
  private interface BlockWork {
    void run(int part, Ctmc.Rewards reader, int from, int to);
  }

  MeanRewards(LimitingDistribution distribution, RewardStructure rewardStructure, Context context) {
    this.distribution = distribution;
    this.rewardStructure = rewardStructure;
    this.accuracy = distribution.accuracy();
    this.workers = context.service(Workers.class);
    this.cancellation = context.service(Cancellation.class);

    Sums[] parts = new Sums[parts()];
    Arrays.setAll(parts, part -> new Sums(rewardStructure.count()));
    forEachBlock((part, reader, from, to) -> parts[part].add(sum(reader, from, to)));
    total = new Sums(rewardStructure.count());
    for (Sums part : parts) {
      total.add(part);
    }
  }

  private Sums sum(Ctmc.Rewards reader, int from, int to) {
    Sums sums = new Sums(rewardStructure.count());
    double[] rewards = new double[rewardStructure.count()];
    for (int state = from; state < to; state++) {
      if (distribution.isRecurrent(state)) {
        reader.read(state, rewards);
        boolean counts = isAnyNonzero(rewards);
        sums.add(
            rewards,
            counts ? distribution.probability(state) : 0,
            counts ? distribution.error(state) + UNDERFLOW : 0);
      }
    }
    return sums;
  }

  private static boolean isAnyNonzero(double[] rewards) {
    for (double reward : rewards) {
      if (reward != 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * The mean of a reward. It lies between the least and the greatest reward, so its bounds do too.
   */
  Estimate of(int i) {
    double error = total.errors[i] + ROUNDING * total.sizes[i];
    double value = Math.max(total.least[i], Math.min(total.most[i], total.means[i]));
    return new Estimate(
        value,
        Math.max(total.least[i], value - error),
        Math.min(total.most[i], value + error),
        accuracy);
  }

  /** For each state, how much its probability counts in the relative error of these rewards. */
  double[] importance(int[] wanted) {
    double[] scales = new double[rewardStructure.count()];
    for (int reward : wanted) {
      scales[reward] = 1 / Math.max(UNDERFLOW, total.sizes[reward]);
    }
    double[] importance = new double[distribution.size()];
    forEachBlock(
        (part, reader, from, to) -> {
          double[] rewards = new double[scales.length];
          for (int state = from; state < to; state++) {
            if (distribution.isRecurrent(state)) {
              reader.read(state, rewards);
              for (int i = 0; i < scales.length; i++) {
                importance[state] += Math.abs(rewards[i]) * scales[i];
              }
            }
          }
        });
    return importance;
  }

  private int parts() {
    return Math.min(MAX_PARTS, (distribution.size() - 1) / MIN_PART_STATES + 1);
  }

  private void forEachBlock(BlockWork work) {
    long size = distribution.size();
    int parts = parts();
    workers.run(
        parts,
        part -> {
          Ctmc.Rewards reader = rewardStructure.reader();
          int end = (int) (size * (part + 1) / parts);
          for (int from = (int) (size * part / parts); from < end; from += BLOCK) {
            cancellation.check();
            work.run(part, reader, from, Math.min(end, from + BLOCK));
          }
        });
  }
}
