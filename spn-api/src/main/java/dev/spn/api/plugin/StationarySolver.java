package dev.spn.api.plugin;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import java.util.List;

/**
 * A solver that finds the stationary vector of an irreducible Markov chain, and needs to know
 * nothing of nets. From that alone, spn computes every steady-state measure and the MTTF, in
 * reducible chains too, proves their bounds under {@code --certify}, differentiates them for {@code
 * sensitivity}, and solves the chains that {@code mrgp} poses. It is listed as a {@link Solver}.
 */
public interface StationarySolver extends Solver {
  /**
   * Says whether it can find every probability of a chain to the run's relative tolerance, and at
   * what cost.
   *
   * @param chain irreducible, with at least two states
   */
  Offer assess(Generator chain, Context context);

  /**
   * Solves a chain that it has not refused. An iterative method may leave the work to {@link
   * StationaryVector#refine}.
   *
   * @throws dev.spn.api.result.AnalysisException with {@code METHOD_FAILED}, here or while it
   *     refines, if it has no error that it can vouch for; another solver is then tried
   */
  StationaryVector stationary(Generator chain, Context context);

  /** Takes steady-state measures and the MTTF of a Markovian net, at the cost of their chains. */
  @Override
  default Offer assess(Net net, Measure measure, Context context) {
    return context.service(SteadyStateEvaluator.class).assess(this, net, measure, context);
  }

  @Override
  default Solution solve(Net net, List<Measure> measures, Context context) {
    return context.service(SteadyStateEvaluator.class).solve(this, net, measures, context);
  }
}
