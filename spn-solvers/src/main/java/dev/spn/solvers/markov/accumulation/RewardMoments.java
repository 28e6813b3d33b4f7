package dev.spn.solvers.markov.accumulation;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.distribution.StateVector;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import java.util.Arrays;

/**
 * The mean and the variance of a reward up to a time, by uniformization. Given n jumps, the stays
 * are t times a uniform partition of 1, so E[Y] = t Σ E[f(i)] / (n + 1), and E[Y²] = 2t² Σ E[f(i)
 * f(j)] / ((n + 1)(n + 2)) over the stays i ≤ j. A second pass measures the reward from its mean,
 * so that the variance is no small difference. It takes O(entries · qt) time.
 */
final class RewardMoments {
  private final GeneratorOperator chain;
  private final StateVector initial;
  private final double[] rewards;
  private final double time;
  private final double rate;
  private final PoissonWeights weights;
  private final Cancellation cancellation;

  private record Moments(Estimate first, Estimate second) {}

  RewardMoments(
      Generator chain,
      StateVector initial,
      double[] rewards,
      double time,
      Cancellation cancellation) {
    this.chain = GeneratorOperator.conservative(chain);
    this.initial = initial;
    this.rewards = rewards;
    this.time = time;
    this.cancellation = cancellation;
    rate = UniformizedMatrix.rate(this.chain, time);
    Budget.require(
        4 * rate * time * ((double) chain.entries() + 6.0 * chain.size() + 20),
        "the variance of a total");
    weights = new PoissonWeights(rate * time, PoissonWeights.UNDERFLOW);
  }

  Estimate mean() {
    return about(0).first;
  }

  Estimate variance() {
    Moments centred = about(mean().value() / time);
    return Intervals.clamp(
        Intervals.difference(centred.second, Intervals.product(centred.first, centred.first)),
        0,
        Double.POSITIVE_INFINITY);
  }

  /** The moments of the reward less a constant rate. */
  private Moments about(double centre) {
    double[] centred = Arrays.stream(rewards).map(reward -> reward - centre).toArray();
    GeneratorOperator.Product product = chain.rowProduct();
    double[] distribution = initial.values().clone();
    // For each state, the reward of the stays so far on the paths that are there.
    double[] earned = new double[distribution.length];
    double[] work = new double[distribution.length];
    // The sums for the two moments, and the same of their absolute terms.
    double[] sums = new double[4];
    double[] mixed = new double[4];
    for (int n = 0; n <= weights.last(); n++) {
      cancellation.check();
      addStay(distribution, earned, centred, sums);
      for (int i = 0; i < sums.length; i++) {
        mixed[i] +=
            weights.of(n)
                * sums[i]
                * (i % 2 == 0 ? time / (n + 1) : 2 * time * time / (n + 1) / (n + 2));
      }
      jump(product, distribution, work);
      jump(product, earned, work);
    }
    double rounding = 4 * (16 + rate * time) * Vectors.ROUNDING + initial.relativeError();
    return new Moments(
        Estimate.within(mixed[0], rounding * mixed[2], Accuracy.ESTIMATED),
        Estimate.within(mixed[1], rounding * mixed[3], Accuracy.ESTIMATED));
  }

  private static void addStay(
      double[] distribution, double[] earned, double[] rewards, double[] sums) {
    double first = 0;
    double second = 0;
    for (int state = 0; state < earned.length; state++) {
      double stay = distribution[state] * rewards[state];
      earned[state] += stay;
      first += stay;
      second += earned[state] * rewards[state];
      sums[2] += Math.abs(stay);
      sums[3] += Math.abs(earned[state] * rewards[state]);
    }
    sums[0] += first;
    sums[1] += second;
  }

  private void jump(GeneratorOperator.Product product, double[] vector, double[] work) {
    product.multiply(vector, work, 0, work.length);
    for (int state = 0; state < vector.length; state++) {
      double next = (work[state] + (rate - chain.exitRate(state)) * vector[state]) / rate;
      vector[state] = Math.abs(next) < PoissonWeights.UNDERFLOW ? 0 : next;
    }
  }
}
