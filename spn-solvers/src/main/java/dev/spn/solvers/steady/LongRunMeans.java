package dev.spn.solvers.steady;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Ctmc;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The mean reward of each query under a distribution, from one pass over the states on all threads.
 */
final class LongRunMeans {
  /** The parts of a pass do not depend on the number of threads, so neither do the digits. */
  private static final int MOST_PARTS = 64;

  private static final int BLOCK = 1 << 10;

  /** For the rounding in the rates, the rewards and these sums. */
  private static final double ROUNDING = 64 * Math.ulp(1.0);

  /** Probabilities below this may have underflowed. */
  static final double UNDERFLOW = 1e-280;

  private final Ctmc ctmc;
  private final LongRunDistribution distribution;
  private final List<Query> queries;
  private final Map<Query, Integer> indices = new HashMap<>();
  private final Workers workers;
  private final Cancellation cancellation;
  private final Sums total;

  private static final class Sums {
    final double[] means;
    final double[] sizes;
    final double[] errors;
    final double[] least;
    final double[] most;

    Sums(int queries) {
      means = new double[queries];
      sizes = new double[queries];
      errors = new double[queries];
      least = new double[queries];
      most = new double[queries];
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

  LongRunMeans(Ctmc ctmc, LongRunDistribution distribution, List<Query> queries, Context context) {
    this.ctmc = ctmc;
    this.distribution = distribution;
    this.queries = queries;
    this.workers = context.service(Workers.class);
    this.cancellation = context.service(Cancellation.class);
    queries.forEach(query -> indices.put(query, indices.size()));
    Sums[] parts = new Sums[parts()];
    Arrays.setAll(parts, part -> new Sums(queries.size()));
    forEachBlock(queries, (part, reader, from, to) -> parts[part].add(sum(reader, from, to)));
    total = new Sums(queries.size());
    for (Sums part : parts) {
      total.add(part);
    }
  }

  private Sums sum(Ctmc.Rewards reader, int from, int to) {
    Sums sums = new Sums(queries.size());
    double[] rewards = new double[queries.size()];
    for (int state = from; state < to; state++) {
      if (distribution.isRecurrent(state)) {
        reader.read(state, rewards);
        sums.add(rewards, distribution.probability(state), distribution.error(state) + UNDERFLOW);
      }
    }
    return sums;
  }

  /** A mean lies between the least and the greatest reward, so its bounds do too. */
  Estimate of(Query query) {
    int i = index(query);
    double error = total.errors[i] + ROUNDING * total.sizes[i];
    double value = Math.max(total.least[i], Math.min(total.most[i], total.means[i]));
    return new Estimate(
        value,
        Math.max(total.least[i], value - error),
        Math.min(total.most[i], value + error),
        Accuracy.ESTIMATED);
  }

  /** For each state, how much its probability counts in the relative error of these queries. */
  double[] importance(List<Query> wanted) {
    double[] scales =
        wanted.stream()
            .mapToDouble(query -> 1 / Math.max(UNDERFLOW, total.sizes[index(query)]))
            .toArray();
    double[] importance = new double[ctmc.states().size()];
    forEachBlock(
        wanted,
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

  private int index(Query query) {
    return Objects.requireNonNull(indices.get(query));
  }

  private int parts() {
    return Math.min(MOST_PARTS, (ctmc.states().size() - 1) / (4 * BLOCK) + 1);
  }

  private void forEachBlock(List<Query> wanted, BlockWork work) {
    long size = ctmc.states().size();
    int parts = parts();
    workers.run(
        parts,
        part -> {
          Ctmc.Rewards reader = ctmc.rewards(wanted);
          int end = (int) (size * (part + 1) / parts);
          for (int from = (int) (size * part / parts); from < end; from += BLOCK) {
            cancellation.check();
            work.run(part, reader, from, Math.min(end, from + BLOCK));
          }
        });
  }
}
