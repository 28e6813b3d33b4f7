package dev.spn.solvers.markov.uniformization;

import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.runtime.Costs;
import java.util.Arrays;
import java.util.List;

/** The matrix P = I + Q/q of a chain that is uniformized at the rate q, applied on all threads. */
public final class UniformizedMatrix {

  /** With q a little above every exit rate, P is aperiodic. */
  private static final double MARGIN = 1.02;

  /** Smaller entries become 0, since arithmetic on subnormal numbers is slow. */
  private static final double FLUSH_BELOW = 1e-290;

  private final GeneratorOperator.Product product;
  private final double scale;

  /** The diagonal of P. */
  private final double[] stay;

  private final ParallelReduction loop;
  private final List<double[]> observed;

  private UniformizedMatrix(
      GeneratorOperator chain,
      GeneratorOperator.Product product,
      double rate,
      List<double[]> observed,
      Workers workers) {
    this.product = product;
    this.observed = observed;
    scale = 1 / rate;
    stay = new double[chain.size()];
    Arrays.setAll(stay, state -> (rate - chain.exitRate(state)) / rate);
    loop = new ParallelReduction(stay.length, observed.size(), 2, workers);
  }

  /** For steps from x to xP, and the inner products of each result with the observed vectors. */
  public static UniformizedMatrix forward(
      GeneratorOperator chain, double rate, List<double[]> observed, Workers workers) {
    return new UniformizedMatrix(chain, chain.rowProduct(), rate, observed, workers);
  }

  /** For steps from v to Pv, and the inner products of each result with the observed vectors. */
  static UniformizedMatrix backward(
      GeneratorOperator chain, double rate, List<double[]> observed, Workers workers) {
    return new UniformizedMatrix(chain, chain.columnProduct(), rate, observed, workers);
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
    return loop.run(
        (from, to, sums) -> {
          product.multiply(x, next, from, to);
          addDiagonal(x, next, from, to);
          for (int i = 0; i < sums.length; i++) {
            sums[i] += Vectors.dot(next, observed.get(i), from, to);
          }
        });
  }

  /** Turns the product of x with R into that with P. */
  private void addDiagonal(double[] x, double[] next, int from, int to) {
    for (int state = from; state < to; state++) {
      double value = next[state] * scale + stay[state] * x[state];
      next[state] = value < FLUSH_BELOW ? 0 : value;
    }
  }
}
