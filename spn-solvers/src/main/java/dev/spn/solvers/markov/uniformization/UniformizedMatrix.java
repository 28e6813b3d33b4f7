package dev.spn.solvers.markov.uniformization;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.List;

/** The matrix P = I + Q/q of a chain that is uniformized at the rate q, applied on all threads. */
public final class UniformizedMatrix {
  /** A rate a little above every exit rate leaves no period. */
  private static final double MARGIN = 1.02;

  /** Numbers on their way to underflow are slow, and are known only to be that small. */
  private static final double LEAST = 1e-290;

  private final Generator columns;
  private final double scale;
  private final double[] stay;
  private final ParallelReduction slices;
  private final List<double[]> observed;

  private UniformizedMatrix(
      Generator chain, Generator columns, double rate, List<double[]> observed, Workers workers) {
    this.columns = columns;
    this.observed = observed;
    scale = 1 / rate;
    stay = new double[chain.size()];
    Arrays.setAll(stay, state -> (rate - chain.exitRate(state)) / rate);
    slices = new ParallelReduction(stay.length, observed.size(), 2, workers);
  }

  /** For xP, and the products of the result with some vectors. */
  public static UniformizedMatrix forward(
      Generator chain, double rate, List<double[]> observed, Workers workers) {
    return new UniformizedMatrix(chain, chain, rate, observed, workers);
  }

  /** For Pv, and the products of the result with some vectors. */
  static UniformizedMatrix backward(
      Generator chain, double rate, List<double[]> observed, Workers workers) {
    Memory.require(
        12.0 * chain.entries(),
        "the rows of the generator",
        AnalysisException.Reason.METHOD_FAILED);
    return new UniformizedMatrix(chain, SparseGenerator.reversed(chain), rate, observed, workers);
  }

  /**
   * The rate to uniformize a chain at. Any will do for one that does not move within the horizon.
   */
  public static double rate(Generator chain, double horizon) {
    double fastest = Vectors.fastestExit(chain);
    return fastest > 0 ? Math.min(MARGIN * fastest, Double.MAX_VALUE) : 1 / horizon;
  }

  /** The operations of one step. */
  public static double cost(Generator chain) {
    return Costs.ENTRY * (chain.entries() + 2.0 * chain.size() + 100);
  }

  /** The relative error that rounding can leave after so many steps. */
  static double rounding(double steps) {
    return 2 * (steps + 64) * Vectors.ROUNDING;
  }

  /** Writes the next vector, and returns its product with each of those observed. */
  public double[] step(double[] x, double[] next) {
    return slices.run(
        (from, to, sums) -> {
          for (int first = from; first < to; ) {
            Generator.Columns block = columns.columns(first);
            int end = Math.min(to, block.endState());
            step(block, x, next, first, end);
            first = end;
          }
          for (int i = 0; i < sums.length; i++) {
            sums[i] += Vectors.dot(next, observed.get(i), from, to);
          }
        });
  }

  private void step(Generator.Columns block, double[] x, double[] next, int from, int to) {
    int entry = block.begin(from);
    for (int state = from; state < to; state++) {
      double inflow = 0;
      for (int end = block.end(state); entry < end; entry++) {
        inflow += x[block.source(entry)] * block.rate(entry);
      }
      double value = inflow * scale + stay[state] * x[state];
      next[state] = value < LEAST ? 0 : value;
    }
  }
}
