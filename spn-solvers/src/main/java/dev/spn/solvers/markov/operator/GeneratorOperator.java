package dev.spn.solvers.markov.operator;

import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.FeedbackArcs;
import dev.spn.solvers.markov.graph.PilotWalk;
import java.util.Optional;

/**
 * The generator Q of a chain as iterative and transient methods use it: through products with
 * vectors, and sweeps. The chain need not be a stored matrix. Throughout, Q = R - D, where R has
 * the rates between different states and the diagonal D has the exit rates.
 *
 * <p>A method asks for each kernel once and calls it many times, for a whole vector or a range of
 * it. Whatever a kernel needs, such as a transposed copy, lives only as long as the kernel does. No
 * digit of a result may depend on the number of threads.
 */
public interface GeneratorOperator {
  /** The chain itself if it has kernels of its own, and else kernels that read its columns. */
  static GeneratorOperator of(Generator chain) {
    return chain instanceof GeneratorOperator own ? own : new SparseOperator(chain);
  }

  /**
   * The same for a chain whose rows add up to 0, so that they do so to the last digits. The
   * rounding in a long row's exit rate would else leak probability at every jump. O(entries).
   */
  static GeneratorOperator conservative(Generator chain) {
    return chain instanceof GeneratorOperator own ? own : SparseOperator.conservative(chain);
  }

  /** The number of states. */
  int size();

  /** The number of rates in R, which measures the work of one product or sweep. */
  long entries();

  /** The total rate out of a state, which is its entry of D. */
  double exitRate(int state);

  /** The greatest exit rate. */
  default double fastestExit() {
    double fastest = 0;
    for (int state = 0; state < size(); state++) {
      fastest = exitRate(state) > fastest ? exitRate(state) : fastest;
    }
    return fastest;
  }

  /** The product xR with a row vector, which is the flow into each state. Then xQ = xR - xD. */
  Product rowProduct();

  /** The product Rh with a column vector. Then Qh = Rh - Dh. */
  Product columnProduct();

  /** A sweep over the balance equations xQ = 0, which may use these threads. */
  BalanceSweep balanceSweep(Workers workers);

  /**
   * The same in an order along the flow of all jumps but these, if that should need far fewer
   * sweeps. Finding the order costs about ten sweeps, and a sweep in it two or three.
   */
  default Optional<BalanceSweep> balanceSweepAlongFlow(
      FeedbackArcs.Kind feedback, Workers workers) {
    return Optional.empty();
  }

  /** A sweep over Poisson's equation r + Qh = 0. */
  PoissonSweep poissonSweep();

  /**
   * The individual rates, for what cannot do without them: elimination, aggregation and searches of
   * the graph. The view may compute each column when it is read, on any thread. It must be the same
   * object each time, since what is worked out about a chain is cached by that.
   */
  Generator rates();

  /** Whether the products read those rates, so that a pass over them costs about one product. */
  default boolean isStored() {
    return false;
  }

  /** A random walk on the chain, if one is at hand, from which an iteration can start. */
  default Optional<PilotWalk> pilotWalk() {
    return Optional.empty();
  }

  /** A product of R with a vector. Threads may compute different ranges of it at the same time. */
  @FunctionalInterface
  interface Product {
    /** Writes the entries of the product from {@code from} up to {@code to}, and no others. */
    void multiply(double[] vector, double[] product, int from, int to);
  }

  /** A Gauss-Seidel sweep with successive over-relaxation (SOR). */
  @FunctionalInterface
  interface BalanceSweep {
    /**
     * Visits each state once, always in the same order, and sets its probability as {@link
     * GaussSeidelSor#relax} does. No exit rate may be 0.
     */
    void sweep(double[] x, double relaxation);
  }

  /** A Gauss-Seidel sweep that keeps the residual r + Qh up to date as it changes h. */
  @FunctionalInterface
  interface PoissonSweep {
    /**
     * Visits each state once, best against the flow of probability, and adds to its h the
     * relaxation times its residual over its exit rate. No exit rate may be 0.
     */
    void sweep(double[] residual, double[] h, double relaxation);
  }
}
