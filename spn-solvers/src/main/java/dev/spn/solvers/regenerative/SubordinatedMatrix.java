package dev.spn.solvers.regenerative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.GeneratorBuilder;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.Memory;
import java.util.function.Consumer;

/**
 * The matrix P = I + Q/q of a subordinated chain that is uniformized at the rate q. One pass on all
 * threads makes a jump, and adds to both sums of the series.
 *
 * <p>The first four rates into each state are stored in the ELLPACK format, padded with zeros, and
 * only the others as sparse columns. With no inner loop for most states, a jump on the
 * manufacturing net takes about half as long as with sparse columns alone.
 */
final class SubordinatedMatrix {
  private static final int WIDTH = 4;
  private static final int BLOCKS_PER_TASK = 4;

  /** Smaller entries become 0, since arithmetic on subnormal numbers is slow. */
  private static final double FLUSH_BELOW = 1e-290;

  private final int[] sources;
  private final double[] rates;
  private final GeneratorOperator.Product overflow;
  private final boolean hasOverflow;

  /** The diagonal of P. */
  private final double[] stay;

  private final double rate;
  private final double cost;
  private final ParallelReduction loop;

  /**
   * From rates in any order, which the consumer is asked for twice.
   *
   * @param exitRates include the rates of leaving the chain
   * @param horizon the time within which one jump is expected if no state is ever left
   */
  SubordinatedMatrix(
      Consumer<Generator.RateVisitor> entries,
      double[] exitRates,
      double horizon,
      Workers workers) {
    int size = exitRates.length;
    Memory.require(
        size < Integer.MAX_VALUE / WIDTH ? 12.0 * WIDTH * size : Double.POSITIVE_INFINITY,
        "a copy of the generator",
        AnalysisException.Reason.TOO_LARGE);
    sources = new int[WIDTH * size];
    rates = new double[WIDTH * size];
    int[] counts = new int[size];
    GeneratorBuilder builder = new GeneratorBuilder(size);
    entries.accept(
        (from, to, value) -> {
          int place = counts[to]++;
          if (place < WIDTH) {
            sources[WIDTH * to + place] = from;
            rates[WIDTH * to + place] = value;
          } else {
            builder.count(to);
          }
        });
    builder.openAll();
    long total = 0;
    int longest = 0;
    for (int count : counts) {
      total += count;
      longest = Math.max(longest, count);
    }
    hasOverflow = longest > WIDTH;
    if (hasOverflow) {
      int[] seen = new int[size];
      entries.accept(
          (from, to, value) -> {
            if (seen[to]++ >= WIDTH) {
              builder.add(from, to, value);
            }
          });
    }
    GeneratorOperator rest = GeneratorOperator.of(builder.build(exitRates));
    overflow = rest.rowProduct();
    rate = roundedUp(UniformizedMatrix.rate(rest, horizon));
    cost = Costs.ENTRY * (total + 2.0 * size + 100);
    stay = new double[size];
    for (int state = 0; state < size; state++) {
      stay[state] = (rate - exitRates[state]) / rate;
    }
    loop = new ParallelReduction(size, 0, BLOCKS_PER_TASK, workers);
  }

  /** To five bits. Among few distinct rates, many small chains share their weights. */
  private static double roundedUp(double rate) {
    double unit = Math.scalb(1.0, Math.getExponent(rate) - 4);
    return Math.ceil(rate / unit) * unit;
  }

  /** The rate q. */
  double rate() {
    return rate;
  }

  /** The cost of one jump, on the scale of {@link Costs}. */
  double cost() {
    return cost;
  }

  /**
   * Writes xP as the next vector, and adds a multiple of x to each of two sums. No entry of x may
   * be negative.
   */
  void jump(double[] x, double[] next, double a, double[] firstSum, double b, double[] secondSum) {
    loop.run(
        (from, to, unused) -> {
          addMultiple(firstSum, a, x, from, to);
          addMultiple(secondSum, b, x, from, to);
          if (hasOverflow) {
            overflow.multiply(x, next, from, to);
          }
          multiply(x, next, from, to);
        });
  }

  private static void addMultiple(double[] sum, double factor, double[] x, int from, int to) {
    for (int state = from; state < to; state++) {
      sum[state] += factor * x[state];
    }
  }

  /** If there is an overflow, the next vector holds the product with it already. */
  private void multiply(double[] x, double[] next, int from, int to) {
    double scale = 1 / rate;
    for (int state = from; state < to; state++) {
      int i = WIDTH * state;
      double inflow =
          (rates[i] * x[sources[i]] + rates[i + 1] * x[sources[i + 1]])
              + (rates[i + 2] * x[sources[i + 2]] + rates[i + 3] * x[sources[i + 3]]);
      double value = (hasOverflow ? inflow + next[state] : inflow) * scale + stay[state] * x[state];
      next[state] = value < FLUSH_BELOW ? 0 : value;
    }
  }
}
