package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.stiff.ScalingAndSquaring;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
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
    double size = chain.size();
    if (24 * size * size > Runtime.getRuntime().maxMemory() / 2.0) {
      return new Offer.Refusal("the chain is too large for a dense matrix");
    }
    double rate = UniformizedMatrix.rate(chain, times[times.length - 1]);
    double levels =
        Math.max(1, Math.getExponent(rate) + Math.getExponent(times[times.length - 1]) + 4);
    return Costs.offer(
        (size + 8) * size * levels * (size + times.length)
            + ScalingAndSquaring.TERMS * size * UniformizedMatrix.cost(chain));
  }

  @Override
  public TransientSolution evolve(TransientProblem problem, double aim, Context context) {
    return new ScalingAndSquaring(problem, context).solve();
  }
}
