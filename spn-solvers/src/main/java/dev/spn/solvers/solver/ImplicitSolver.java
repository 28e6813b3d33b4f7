package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.stiff.ImplicitIntegration;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;

/**
 * Implicit steps of growing length. It suits stiff chains that are too large for a dense matrix.
 */
public final class ImplicitSolver extends TransientSolver {

  /** Added to every bid, so that a method with proved bounds wins wherever it is quick too. */
  private static final double MIN_COST = 3e8;

  @Override
  public String name() {
    return "implicit";
  }

  @Override
  public String description() {
    return "measures with a time, by implicit steps of growing length; for large, stiff chains";
  }

  @Override
  protected boolean proves() {
    return false;
  }

  @Override
  protected Offer offer(Generator chain, double[] times, Context context) {
    return new Offer.Bid(
        MIN_COST
            + ImplicitIntegration.cost(
                GeneratorOperator.of(chain), times[times.length - 1], context));
  }

  @Override
  public TransientSolution evolve(TransientProblem problem, double aim, Context context) {
    return ImplicitIntegration.solve(problem, aim, context);
  }
}
