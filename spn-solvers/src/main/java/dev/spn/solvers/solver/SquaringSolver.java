package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.stiff.ScalingAndSquaring;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.runtime.Costs;

/** Repeated squaring of the dense transition matrix. It suits small chains, however stiff. */
public final class SquaringSolver extends TransientSolver {
  @Override
  public String name() {
    return "squaring";
  }

  @Override
  public String description() {
    return "measures with a time, by squaring the transition matrix; for small, stiff chains";
  }

  @Override
  protected boolean proves() {
    return true;
  }

  @Override
  protected Offer offer(Generator chain, double[] times, Context context) {
    if (!ScalingAndSquaring.fits(chain.size())) {
      return new Offer.Refusal("the chain is too large for a dense matrix");
    }
    return Costs.offer(ScalingAndSquaring.cost(GeneratorOperator.of(chain), times));
  }

  @Override
  public TransientSolution evolve(TransientProblem problem, double aim, Context context) {
    return ScalingAndSquaring.solve(problem, context);
  }
}
