package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.FoxGlynn;
import dev.spn.solvers.markov.uniformization.SteadyStateDetection;
import dev.spn.solvers.markov.uniformization.Uniformization;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.Costs;
import java.util.Locale;
import java.util.Optional;

/** Uniformization, which ends early if the chain reaches its steady state. */
public final class UniformizationSolver extends TransientSolver {
  /** A chain that settles at all is expected to within so many jumps. */
  private static final double USUAL_SETTLING = 20_000;

  /** With fewer jumps to spare for each vector, the search for a steady state is left out. */
  private static final double LEAST_SEARCH = 128;

  /** Some seconds of work, beyond which {@code auto} would rather turn to another method. */
  private static final double PATIENCE = 3e10;

  private static final double MOST_STEPS = 1e8;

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
    double steps = steps(chain, times[times.length - 1]);
    return new Offer.Bid(UniformizedMatrix.cost(chain) * Math.min(steps, USUAL_SETTLING));
  }

  private static double steps(Generator chain, double horizon) {
    return FoxGlynn.usualSteps(UniformizedMatrix.rate(chain, horizon) * horizon);
  }

  @Override
  public TransientSolution evolve(TransientProblem problem, double aim, Context context) {
    double steps = steps(problem.chain(), problem.horizon());
    double cost = UniformizedMatrix.cost(problem.chain());
    boolean alone = context.options().solver().isPresent() || context.options().certify();
    double affordable =
        Math.min(
            MOST_STEPS,
            Math.max(10 * USUAL_SETTLING, (alone ? 10 * Costs.MOST_UNASKED : PATIENCE) / cost));
    // The search adds at most a quarter to the work of a pass that it cannot save.
    double search =
        Math.min(steps, affordable)
            / 4
            / Math.max(1, steps > affordable ? 1 : SteadyStateDetection.vectors(problem));
    if (problem.distributionTime().isEmpty() && search >= LEAST_SEARCH) {
      Optional<TransientSolution> settled =
          SteadyStateDetection.solve(problem, aim, Math.min(search, 4e6), context);
      if (settled.isPresent()) {
        return settled.get();
      }
    }
    if (!(steps <= affordable)) {
      throw new AnalysisException(
          AnalysisException.Reason.METHOD_FAILED,
          String.format(
              Locale.ROOT,
              "uniformization would take %.1e jumps, as the chain is stiff and does not settle"
                  + " soon",
              steps),
          "ask for an earlier time, or leave out --solver and --certify so that `implicit` can"
              + " answer");
    }
    return Uniformization.solve(problem, aim, context);
  }
}
