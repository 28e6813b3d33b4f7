package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.Uniformization;
import dev.spn.solvers.runtime.Costs;

/** Uniformization, which ends early if the chain reaches its steady state. */
public final class UniformizationSolver extends TransientSolver {
  /** Some seconds of work, beyond which {@code auto} would rather turn to another method. */
  private static final double AUTO_BUDGET = 3e10;

  @Override
  public String name() {
    return "uniformization";
  }

  @Override
  public String description() {
    return "measures with a time, by uniformization with steady-state detection; for most chains";
  }

  @Override
  protected boolean proves() {
    return true;
  }

  @Override
  protected Offer offer(Generator chain, double[] times, Context context) {
    return new Offer.Bid(Uniformization.cost(GeneratorOperator.of(chain), times[times.length - 1]));
  }

  @Override
  public TransientSolution evolve(TransientProblem problem, double aim, Context context) {
    boolean hasNoFallback = context.options().solver().isPresent() || context.options().certify();
    return Uniformization.solveWithDetection(
        problem, aim, hasNoFallback ? 10 * Costs.MAX_AUTO_COST : AUTO_BUDGET, context);
  }
}
