package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.chebyshev.ChebyshevIntegration;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.Costs;

/** The Chebyshev series of the exponential. It suits large chains over many jumps. */
public final class ChebyshevSolver extends TransientSolver {
  /** Added to every bid, so that a method with proved bounds wins on small chains. */
  private static final double MIN_COST = 3e8;

  /** A term costs this many times a jump of uniformization. */
  private static final double TERM_COST = 1.3;

  private static final double MAX_TERMS = 1e8;

  @Override
  public String name() {
    return "chebyshev";
  }

  @Override
  public String description() {
    return "measures with a time, by the Chebyshev series of the exponential; for large chains and"
        + " long times";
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
    double terms = ChebyshevIntegration.usualTerms(operator, times[times.length - 1]);
    if (!(terms < MAX_TERMS)) {
      return new Offer.Refusal("the time is too long for the fastest rate");
    }
    return Costs.offer(MIN_COST + TERM_COST * terms * UniformizedMatrix.cost(operator));
  }

  @Override
  public TransientSolution evolve(TransientProblem problem, double aim, Context context) {
    return ChebyshevIntegration.solve(problem, aim, context.options().solver().isEmpty(), context);
  }

  @Override
  public boolean keepsTinyResults() {
    return false;
  }
}
