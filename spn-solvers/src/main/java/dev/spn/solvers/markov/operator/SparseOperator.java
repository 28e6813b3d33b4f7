package dev.spn.solvers.markov.operator;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.FeedbackArcs;
import dev.spn.solvers.markov.graph.FlowOrdering;
import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.runtime.Memory;
import java.util.Optional;

/** The operator of a chain that is given by its sparse columns. Each kernel takes O(entries). */
final class SparseOperator implements GeneratorOperator {
  private final Generator chain;

  /** The exit rates that replace the chain's own; none if those serve. */
  private final double[] exitRates;

  SparseOperator(Generator chain) {
    this(chain, new double[0]);
  }

  private SparseOperator(Generator chain, double[] exitRates) {
    this.chain = chain;
    this.exitRates = exitRates;
  }

  /** With each exit rate summed again, with compensation, if it is off by more than a few units. */
  static SparseOperator conservative(Generator chain) {
    double[] sums = new double[chain.size()];
    double[] lost = new double[chain.size()];
    for (int state = 0; state < sums.length; state++) {
      addToSources(chain.columns(state), state, sums, lost);
    }
    boolean differs = false;
    for (int state = 0; state < sums.length; state++) {
      double exact = sums[state] + lost[state];
      boolean isOff = Math.abs(chain.exitRate(state) - exact) > 2 * Math.ulp(exact);
      sums[state] = isOff ? exact : chain.exitRate(state);
      differs |= isOff;
    }
    return new SparseOperator(chain, differs ? sums : new double[0]);
  }

  /** Adds each rate of a column to its source's sum, and what rounding takes to what is lost. */
  private static void addToSources(
      Generator.Columns columns, int state, double[] sums, double[] lost) {
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      int from = columns.source(entry);
      double rate = columns.rate(entry);
      double sum = sums[from] + rate;
      double added = sum - sums[from];
      lost[from] += (sums[from] - (sum - added)) + (rate - added);
      sums[from] = sum;
    }
  }

  @Override
  public int size() {
    return chain.size();
  }

  @Override
  public long entries() {
    return chain.entries();
  }

  @Override
  public double exitRate(int state) {
    return exitRates.length == 0 ? chain.exitRate(state) : exitRates[state];
  }

  @Override
  public Product rowProduct() {
    return new SparseProduct(chain);
  }

  /** Threads can share a product only if each gathers its own sums, so R is transposed first. */
  @Override
  public Product columnProduct() {
    Memory.require(
        12.0 * chain.entries(),
        "the rows of the generator",
        AnalysisException.Reason.METHOD_FAILED);
    return new SparseProduct(SparseGenerator.reversed(chain));
  }

  @Override
  public BalanceSweep balanceSweep(Workers workers) {
    return new GaussSeidelSor(chain, workers);
  }

  @Override
  public Optional<BalanceSweep> balanceSweepAlongFlow(FeedbackArcs.Kind feedback, Workers workers) {
    return FlowOrdering.forSweeps(chain, feedback)
        .map(schedule -> new ScheduledGaussSeidel(chain, schedule, workers));
  }

  @Override
  public PoissonSweep poissonSweep() {
    return new BackwardGaussSeidel(chain);
  }

  @Override
  public Generator rates() {
    return chain;
  }

  @Override
  public boolean isStored() {
    return true;
  }

  @Override
  public Optional<PilotWalk> pilotWalk() {
    return SparseGenerator.pilot(chain);
  }
}
