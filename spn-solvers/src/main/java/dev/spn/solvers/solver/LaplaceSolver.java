package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.laplace.LaplaceInversion;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.runtime.Costs;

/** Numerical inversion of the Laplace transform. It suits small chains, as a second opinion. */
public final class LaplaceSolver extends TransientSolver {
  @Override
  public String name() {
    return "laplace";
  }

  @Override
  public String description() {
    return "measures with a time, by inverting their Laplace transform; for small chains";
  }

  @Override
  protected boolean proves() {
    return false;
  }

  @Override
  protected boolean computesProbabilities() {
    return false;
  }

  @Override
  protected Offer offer(Generator chain, double[] times, Context context) {
    GeneratorOperator operator = GeneratorOperator.of(chain);
    return LaplaceInversion.mayMissOscillation(operator, times[times.length - 1])
        ? Costs.TOO_SLOW
        : Costs.offer(LaplaceInversion.cost(operator, times, context));
  }

  @Override
  public TransientSolution evolve(TransientProblem problem, double aim, Context context) {
    if (LaplaceInversion.mayMissOscillation(problem.chain(), problem.horizon())) {
      context.warn(
          "laplace would miss a lasting oscillation, which a chain this large and fast may have,"
              + " so it claims no bounds; leave out --solver for an answer with bounds");
    }
    return LaplaceInversion.solve(problem, aim, context);
  }
}
