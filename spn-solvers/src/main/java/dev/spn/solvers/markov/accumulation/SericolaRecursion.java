package dev.spn.solvers.markov.accumulation;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.distribution.ValueClasses;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One side of the distribution of a reward up to a time, by uniformization (Sericola, "Occupation
 * times in Markov processes", Stochastic Models 16, 2000). Between two neighbouring rates of
 * reward, the probability given n jumps is a polynomial in the level, whose Bernstein coefficients
 * b(n, k) follow from those for n - 1 by convex combinations. So nothing is subtracted, and the
 * coefficients serve every level. For m + 1 rates and N jumps, it takes O(m N² entries) time.
 */
final class SericolaRecursion {
  private static final double MAX_COEFFICIENTS = 6e7;

  private final GeneratorOperator chain;
  private final GeneratorOperator.Product product;
  private final double[] initial;
  private final ValueClasses rewards;
  private final double rate;
  private final double meanJumps;
  private final Cancellation cancellation;

  /** The probability at the least level, which is 1 for an upper tail and 0 for a lower one. */
  private final double atLeast;

  /** For each interval and k, b(n, k) by starting state, and its product with P. */
  private final List<List<double[]>> current = new ArrayList<>();

  private final List<List<double[]>> products = new ArrayList<>();

  /**
   * For each n and interval, the coefficients under the initial distribution, if that n matters.
   */
  private final List<double[][]> coefficients = new ArrayList<>();

  SericolaRecursion(
      Generator chain,
      double[] initial,
      ValueClasses rewards,
      double time,
      boolean isUpperTail,
      Cancellation cancellation) {
    this.chain = GeneratorOperator.of(chain);
    this.product = this.chain.columnProduct();
    this.initial = initial;
    this.rewards = rewards;
    this.cancellation = cancellation;
    rate = UniformizedMatrix.rate(this.chain, time);
    meanJumps = rate * time;
    atLeast = isUpperTail ? 1 : 0;
    for (int interval = 0; interval < intervals(); interval++) {
      current.add(new ArrayList<>());
      products.add(new ArrayList<>());
    }
  }

  private int intervals() {
    return rewards.values().length - 1;
  }

  private double operations(double jumps) {
    return intervals() * jumps * jumps / 2 * ((double) chain.entries() + 6.0 * chain.size() + 20);
  }

  /** Whether there is the time to go on until the Poisson tail is this small. */
  boolean canReach(double negligible) {
    return Budget.allows(operations(new PoissonWeights(meanJumps, negligible).last()));
  }

  /** Goes on until the Poisson tail is this small. */
  void extend(double negligible) {
    String task = "the distribution of a total";
    Budget.require(operations(meanJumps), task);
    PoissonWeights weights = new PoissonWeights(meanJumps, negligible);
    double last = weights.last();
    double kept = intervals() * (last * last - (double) weights.first * weights.first) / 2;
    Budget.require(kept > MAX_COEFFICIENTS ? Double.POSITIVE_INFINITY : operations(last), task);
    Memory.require(
        8 * kept + 2 * intervals() * last * (8.0 * chain.size() + 24),
        task,
        AnalysisException.Reason.TOO_LARGE);
    for (int n = coefficients.size(); n <= last; n++) {
      step(n);
      coefficients.add(
          n < weights.first
              ? new double[0][]
              : current.stream()
                  .map(row -> row.stream().mapToDouble(b -> Vectors.dot(initial, b)).toArray())
                  .toArray(double[][]::new));
    }
  }

  private void step(int n) {
    for (int interval = 0; interval < intervals(); interval++) {
      cancellation.check();
      for (int k = 0; k < n; k++) {
        multiply(current.get(interval).get(k), products.get(interval).get(k));
      }
      current.get(interval).add(new double[chain.size()]);
      products.get(interval).add(new double[chain.size()]);
    }
    for (int interval = 0; interval < intervals(); interval++) {
      recur(interval, n, true);
    }
    for (int interval = intervals() - 1; interval >= 0; interval--) {
      recur(interval, n, false);
    }
  }

  private void multiply(double[] vector, double[] result) {
    product.multiply(vector, result, 0, result.length);
    for (int state = 0; state < result.length; state++) {
      result[state] = (result[state] + (rate - chain.exitRate(state)) * vector[state]) / rate;
    }
  }

  /**
   * Fills b(n, ·) of an interval for the states that earn more than it, from k = 0 upward, or for
   * those that earn less, from k = n downward. Each starts where the neighbouring interval ends.
   */
  private void recur(int interval, int n, boolean earnsMore) {
    double[] levels = rewards.values();
    double near = levels[earnsMore ? interval + 1 : interval];
    double far = levels[earnsMore ? interval : interval + 1];
    int[] states =
        IntStream.range(0, chain.size())
            .filter(state -> rewards.of(state) > interval == earnsMore)
            .toArray();
    double[] kept = new double[states.length];
    double[] moved = new double[states.length];
    int neighbour = earnsMore ? interval - 1 : interval + 1;
    boolean isOutermost = neighbour < 0 || neighbour == intervals();
    List<double[]> row = current.get(interval);
    double[] before = row.get(earnsMore ? 0 : n);
    for (int i = 0; i < states.length; i++) {
      double reward = levels[rewards.of(states[i])];
      kept[i] = (reward - near) / (reward - far);
      moved[i] = (near - far) / (reward - far);
      before[states[i]] =
          isOutermost
              ? (earnsMore ? atLeast : 1 - atLeast)
              : current.get(neighbour).get(earnsMore ? n : 0)[states[i]];
    }
    for (int done = 0; done < n; done++) {
      double[] next = row.get(earnsMore ? done + 1 : n - 1 - done);
      combine(
          states,
          kept,
          before,
          moved,
          products.get(interval).get(earnsMore ? done : n - 1 - done),
          next);
      before = next;
    }
  }

  private static void combine(
      int[] states,
      double[] kept,
      double[] before,
      double[] moved,
      double[] jumped,
      double[] next) {
    for (int i = 0; i < states.length; i++) {
      double value = kept[i] * before[states[i]] + moved[i] * jumped[states[i]];
      // Subnormal numbers would slow every later operation.
      next[states[i]] = value < PoissonWeights.UNDERFLOW ? 0 : value;
    }
  }

  /**
   * The probability at a level, but for the Poisson tail. The binomial and the Poisson weights
   * together are those of two independent Poisson counts, k and n - k.
   *
   * @param below the share of the interval that lies below the level
   * @param above the share above it, which is not left to a subtraction
   */
  double probability(int interval, double below, double above) {
    PoissonWeights lower = new PoissonWeights(meanJumps * below, PoissonWeights.UNDERFLOW);
    PoissonWeights upper = new PoissonWeights(meanJumps * above, PoissonWeights.UNDERFLOW);
    double sum = 0;
    for (int n = 0; n < coefficients.size(); n++) {
      cancellation.check();
      if (coefficients.get(n).length > 0) {
        double[] row = coefficients.get(n)[interval];
        double part = 0;
        for (int k = Math.max(lower.first, n - upper.last());
            k <= Math.min(lower.last(), n - upper.first);
            k++) {
          part += lower.of(k) * upper.of(n - k) * row[k];
        }
        sum += part;
      }
    }
    return sum;
  }

  /**
   * The relative error from rounding. It is a bound for two rates of reward, and else an estimate.
   */
  double rounding() {
    return (64.0 + 16.0 * coefficients.size() * intervals()) * Vectors.ROUNDING;
  }
}
