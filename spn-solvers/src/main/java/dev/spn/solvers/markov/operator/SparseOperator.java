package dev.spn.solvers.markov.operator;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.runtime.Memory;
import java.util.Optional;

/** The operator of a chain that is given by its sparse columns. Each kernel takes O(entries). */
final class SparseOperator implements GeneratorOperator {
  private final Generator chain;

  SparseOperator(Generator chain) {
    this.chain = chain;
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
    return chain.exitRate(state);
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
  public PoissonSweep poissonSweep() {
    return new BackwardGaussSeidel(chain);
  }

  @Override
  public Generator rates() {
    return chain;
  }

  @Override
  public Optional<PilotWalk> pilotWalk() {
    return SparseGenerator.pilot(chain);
  }
}
