package dev.spn.solvers.markov.chebyshev;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.PeriodicCheck;
import java.util.Arrays;
import java.util.List;

/**
 * One step x exp(τ(P - I)) with P = I + Q/q, as a series in the vectors x T_k(P) (Tal-Ezer and
 * Kosloff, J. Chemical Physics 81, 1984). It takes about 8√τ products with Q. P may have negative
 * entries, as q need be only half the {@link SpectralRadius}.
 *
 * <p>The three-term recurrence is kept as a term and its difference from the last (Reinsch's form).
 * Rounding then grows with the flow of probability, and not with q times the time.
 *
 * <p>The error needs no assumption on the eigenvalues. The series solves the forward equation but
 * for a residual: the rounding of each term, and the two terms at the cut, each times its weight.
 * The chain carries a residual on without making it larger, so its integral bounds the error. The
 * rounding is taken as one unit in the last place of each flow and term, so this is an estimate.
 */
final class ChebyshevStep {
  /** Adding this and taking it away flushes tiny numbers to 0, as subnormal ones are slow. */
  static final double FLUSH = 1e-180;

  /**
   * The size of the terms changes slowly, so only one in so many is measured. That leaves the loop
   * over the others simple enough to be vectorized.
   */
  private static final int TERMS_PER_MEASUREMENT = 7;

  /** A step is given up once the logarithm of the growth passes this. */
  private static final double MAX_LOG_GROWTH = 3;

  /** The positions of the sums that a pass over the states makes; the rewards' means follow. */
  private static final int NORM = 0;

  private static final int ROUNDING = 1;
  private static final int MEANS = 2;

  private final GeneratorOperator.Product product;
  private final double rate;
  private final double[] exitRates;
  private final ParallelReduction loop;
  private final PeriodicCheck check;
  private final double termCost;
  private final List<double[]> rewards;
  private final int[] supportEnds;

  private double[] term;
  private double[] nextTerm;
  private final double[] difference;
  private final double[] result;
  private final double[] errors;
  private double[][] means = new double[0][];
  private int terms;
  private double logGrowth;
  private double logNorm;
  private double error;

  /** With a kernel for the products xR, and the rate q. */
  ChebyshevStep(
      GeneratorOperator chain,
      GeneratorOperator.Product product,
      double rate,
      List<double[]> rewards,
      Context context) {
    int size = chain.size();
    this.rate = rate;
    this.rewards = rewards;
    this.product = product;
    supportEnds = rewards.stream().mapToInt(Vectors::supportEnd).toArray();
    exitRates = new double[size];
    Arrays.setAll(exitRates, chain::exitRate);
    loop = new ParallelReduction(size, MEANS + rewards.size(), 2, context.service(Workers.class));
    check = new PeriodicCheck(context.service(Cancellation.class));
    termCost = UniformizedMatrix.cost(chain);
    term = new double[size];
    nextTerm = new double[size];
    difference = new double[size];
    result = new double[size];
    errors = new double[size];
  }

  /**
   * Sums the series until the rest is below the tolerance or the rounding.
   *
   * @param observed whether the mean of each reward is wanted within this step
   * @return false if it gave up, as the logarithm of the growth passed its limit
   */
  boolean run(double[] x, double tau, double tolerance, boolean[] observed) {
    BesselWeights weights = new BesselWeights(tau);
    start(x, weights);
    for (int k = 0; k + 1 < weights.length(); k++) {
      int span =
          k < TERMS_PER_MEASUREMENT
              ? 1
              : k % TERMS_PER_MEASUREMENT == 0 ? TERMS_PER_MEASUREMENT : 0;
      double[] sums = advance(k, weights, span, observed);
      check.after(termCost);
      terms = k + 2;
      for (int i = 0; i < means.length; i++) {
        means[i][k + 1] = sums[MEANS + i];
      }
      if (span > 0) {
        error += sums[ROUNDING];
        logNorm = Math.log(sums[NORM] / 2);
        logGrowth =
            Math.max(logGrowth, logNorm + Math.log(weights.integral(k) / weights.integral(0)));
        if (!(logGrowth <= MAX_LOG_GROWTH)) {
          return false;
        }
        // A cut after the term k leaves a residual in it and the next, with weights up to its own.
        // The next term is in the sum already, which adds at most as much again.
        double truncation = 2 * weights.integral(k) * sums[NORM];
        if (truncation <= Math.max(tolerance, error / 8)) {
          addTruncation(2 * weights.integral(k));
          error += truncation;
          return true;
        }
      }
    }
    return false;
  }

  private void start(double[] x, BesselWeights weights) {
    System.arraycopy(x, 0, term, 0, x.length);
    System.arraycopy(x, 0, result, 0, x.length);
    Vectors.scale(result, weights.coefficient(0));
    Arrays.fill(difference, 0);
    Arrays.fill(errors, 0);
    means = new double[rewards.size()][weights.length()];
    for (int i = 0; i < means.length; i++) {
      means[i][0] = Vectors.dot(x, rewards.get(i));
    }
    logGrowth = 0;
    error = 0;
  }

  /**
   * Goes from the term k to the next, and adds that to the result.
   *
   * @param span the number of terms whose rounding is booked by the size of this one; may be 0
   */
  private double[] advance(int k, BesselWeights weights, int span, boolean[] observed) {
    double[] current = term;
    double[] next = nextTerm;
    double factor = (k == 0 ? 1 : 2) / rate;
    double ofChange = span * Vectors.ROUNDING * weights.integral(k);
    double ofTerm = span * Vectors.ROUNDING * weights.tail(k);
    double coefficient = weights.coefficient(k + 1);
    double[] sums =
        loop.run(
            (from, to, partial) -> {
              product.multiply(current, next, from, to);
              recur(current, next, exitRates, difference, factor, from, to);
              addMultiple(result, coefficient, next, from, to);
              if (span > 0) {
                measure(current, next, ofChange, ofTerm, from, to, partial);
              }
              for (int i = 0; i < observed.length; i++) {
                if (observed[i] && from < supportEnds[i]) {
                  partial[MEANS + i] += Vectors.dot(next, rewards.get(i), from, to);
                }
              }
            });
    term = next;
    nextTerm = current;
    return sums;
  }

  /** Turns the inflows, which {@code next} holds, into the next term. */
  private static void recur(
      double[] current,
      double[] next,
      double[] exitRates,
      double[] difference,
      double factor,
      int from,
      int to) {
    for (int state = from; state < to; state++) {
      double flow = next[state] - exitRates[state] * current[state];
      double change = (difference[state] + factor * flow + FLUSH) - FLUSH;
      difference[state] = change;
      next[state] = current[state] + change;
    }
  }

  private static void addMultiple(
      double[] values, double factor, double[] other, int from, int to) {
    for (int state = from; state < to; state++) {
      values[state] += factor * other[state];
    }
  }

  /**
   * Sums the norms of both terms, and books the rounding. That of a flow is booked at its source.
   */
  private void measure(
      double[] current,
      double[] next,
      double ofChange,
      double ofTerm,
      int from,
      int to,
      double[] sums) {
    double norms = 0;
    double rounding = 0;
    double perRate = 2 / rate;
    for (int state = from; state < to; state++) {
      double size = Math.abs(current[state]) + Math.abs(next[state]);
      double lost =
          ofChange * (perRate * exitRates[state] * size + Math.abs(difference[state]))
              + ofTerm * size / 2;
      errors[state] += lost;
      norms += size;
      rounding += lost;
    }
    sums[NORM] += norms;
    sums[ROUNDING] += rounding;
  }

  private void addTruncation(double weight) {
    for (int state = 0; state < errors.length; state++) {
      errors[state] += weight * (Math.abs(term[state]) + Math.abs(nextTerm[state]));
    }
  }

  /** The distribution after the step. */
  double[] result() {
    return result;
  }

  /** The error that the step put into each state, from where the chain carries it on. */
  double[] errors() {
    return errors;
  }

  /** The sum of those errors. */
  double error() {
    return error;
  }

  /** The number of terms that were computed. */
  int terms() {
    return terms;
  }

  /**
   * The logarithm of the greatest weighted norm of a term. It is near 0 for a reversible chain near
   * its steady state, and grows with τ where eigenvalues are complex or the probability drifts.
   */
  double logGrowth() {
    return logGrowth;
  }

  /** The logarithm of the last term's norm, which shows a growth before it reaches the weights. */
  double logLastNorm() {
    return logNorm;
  }

  /** An observed reward's mean at the time for which these are the weights. */
  double mean(int reward, BesselWeights weights) {
    return weights.sum(means[reward], terms);
  }

  /** The integral of that mean from the start of the step. */
  double integral(int reward, BesselWeights weights) {
    return weights.integralOfSum(means[reward], terms) / rate;
  }
}
