package dev.spn.solvers.markov.uniformization;

import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.operator.SlicedEllpack;
import dev.spn.solvers.runtime.Costs;
import java.util.Arrays;
import java.util.List;

/** The matrix P = I + Q/q of a chain that is uniformized at the rate q, applied on all threads. */
public final class UniformizedMatrix {

  /** With q a little above every exit rate, P is aperiodic. */
  private static final double MARGIN = 1.02;

  /**
   * Adding this and taking it away flushes tiny entries to 0, as subnormal numbers are slow. Unlike
   * a comparison, it lets the loop be vectorized.
   */
  private static final double FLUSH = 1e-280;

  private final GeneratorOperator.Product product;
  private final double scale;

  /** The diagonal of P. */
  private final double[] stay;

  private final ParallelReduction loop;
  private final List<double[]> observed;
  private final int[] supportEnds;

  private UniformizedMatrix(
      GeneratorOperator chain,
      GeneratorOperator.Product product,
      double rate,
      List<double[]> observed,
      Workers workers) {
    this.product = product;
    this.observed = observed;
    supportEnds = observed.stream().mapToInt(Vectors::supportEnd).toArray();
    scale = 1 / rate;
    stay = new double[chain.size()];
    Arrays.setAll(stay, state -> (rate - chain.exitRate(state)) / rate);
    loop = new ParallelReduction(stay.length, observed.size() + 1, 2, workers);
  }

  /** For steps from x to xP, and the inner products of each result with the observed vectors. */
  public static UniformizedMatrix forward(
      GeneratorOperator chain, double rate, List<double[]> observed, Workers workers) {
    return new UniformizedMatrix(chain, chain.rowProduct(), rate, observed, workers);
  }

  /** The same with the kernel that is quickest for about so many steps. */
  static UniformizedMatrix forward(
      GeneratorOperator chain,
      double rate,
      double steps,
      List<double[]> observed,
      Workers workers) {
    return new UniformizedMatrix(
        chain, SlicedEllpack.rowProduct(chain, steps), rate, observed, workers);
  }

  /** The same for steps from v to Pv. */
  static UniformizedMatrix backward(
      GeneratorOperator chain,
      double rate,
      double steps,
      List<double[]> observed,
      Workers workers) {
    return new UniformizedMatrix(
        chain, SlicedEllpack.columnProduct(chain, steps), rate, observed, workers);
  }

  /** The rate q for a chain. If no state is ever left, it expects one jump within the horizon. */
  public static double rate(GeneratorOperator chain, double horizon) {
    double fastest = chain.fastestExit();
    return fastest > 0 ? Math.min(MARGIN * fastest, Double.MAX_VALUE) : 1 / horizon;
  }

  /** The cost of one step, on the scale of {@link Costs}. */
  public static double cost(GeneratorOperator chain) {
    return Costs.ENTRY * (chain.entries() + 2.0 * chain.size() + 100);
  }

  /** The relative error that rounding can leave after so many steps. */
  static double rounding(double steps) {
    return 2 * (steps + 64) * Vectors.ROUNDING;
  }

  /**
   * Writes the next vector, and returns its inner products with those observed. No entry of x may
   * be negative.
   */
  public double[] step(double[] x, double[] next) {
    double[] sums =
        loop.run(
            (from, to, partial) -> {
              multiply(x, next, from, to);
              observe(next, from, to, partial);
            });
    return Arrays.copyOf(sums, observed.size());
  }

  /**
   * A forward step that visits only a window, and moves it on. The two vectors must alternate from
   * step to step.
   *
   * @param allowance the probability that may be dropped in all
   * @return the inner products, and after them the probability that was dropped
   */
  double[] step(double[] x, double[] next, ActiveWindow window, double allowance) {
    double negligible = allowance / window.blocks();
    double[] sums =
        loop.run(
            (from, to, partial) -> {
              if (window.isActive(from)) {
                multiply(x, next, from, to);
                double mass = massUpTo(negligible, next, from, to);
                window.setOccupied(from, mass > negligible);
                if (mass > negligible) {
                  observe(next, from, to, partial);
                } else {
                  Arrays.fill(next, from, to, 0);
                  partial[observed.size()] += mass;
                }
              }
            });
    window.update();
    return sums;
  }

  /** The sum of a range; or, as soon as that passes a limit, any number above the limit. */
  private static double massUpTo(double limit, double[] x, int from, int to) {
    double mass = 0;
    for (int state = from; state < to && mass <= limit; state++) {
      mass += x[state];
    }
    return mass;
  }

  private void multiply(double[] x, double[] next, int from, int to) {
    product.multiply(x, next, from, to);
    addDiagonal(x, next, from, to);
  }

  private void observe(double[] next, int from, int to, double[] sums) {
    for (int i = 0; i < observed.size(); i++) {
      sums[i] += from < supportEnds[i] ? Vectors.dot(next, observed.get(i), from, to) : 0;
    }
  }

  /** Turns the product of x with R into that with P. */
  private void addDiagonal(double[] x, double[] next, int from, int to) {
    for (int state = from; state < to; state++) {
      next[state] = (next[state] * scale + stay[state] * x[state] + FLUSH) - FLUSH;
    }
  }
}
