package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.gth.BandSolver;
import dev.spn.solvers.markov.gth.LevelOrdering;
import dev.spn.solvers.markov.stiff.ImplicitIntegration;
import dev.spn.solvers.markov.stiff.Resolvent;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;
import org.jspecify.annotations.Nullable;

/**
 * Implicit steps of growing length. It suits stiff chains that are too large for a dense matrix.
 */
public final class ImplicitSolver extends TransientSolver {
  /** Below this, the methods with proved bounds take a moment too. */
  private static final double LEAST_COST = 3e8;

  private static final double USUAL_FACTORIZATIONS = 12;
  private static final double USUAL_SOLUTIONS = 200;
  private static final double USUAL_STEPS = 50;

  /** The jumps of uniformization at the start are worth about so many solutions. */
  private static final double FIRST_SOLUTIONS = 100;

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
    double horizon = times[times.length - 1];
    // Too few jumps to be stiff are not worth a look at the band.
    BandSolver.Plan plan =
        UniformizedMatrix.rate(chain, horizon) * horizon < 2000 ? null : plan(chain, context);
    return new Offer.Bid(
        LEAST_COST + (plan == null ? iterationCost(chain) : eliminationCost(plan)));
  }

  private static double iterationCost(Generator chain) {
    return 4 * USUAL_SOLUTIONS * Costs.ofIteration(chain);
  }

  private static double eliminationCost(BandSolver.Plan plan) {
    return USUAL_FACTORIZATIONS * plan.envelope().operations()
        + USUAL_SOLUTIONS * Costs.ENTRY / 2 * plan.envelope().cells();
  }

  /** The plan of elimination, unless iteration is the cheaper. */
  private static BandSolver.@Nullable Plan plan(Generator chain, Context context) {
    double most = iterationCost(chain) / USUAL_FACTORIZATIONS;
    if (LevelOrdering.leastOperations(chain) > most) {
      return null;
    }
    BandSolver.Plan plan =
        context
            .service(RunCache.class)
            .get(BandSolver.Plan.class, chain, () -> Resolvent.plan(chain));
    return plan.isWithin(most) ? plan : null;
  }

  @Override
  public TransientSolution evolve(TransientProblem problem, double aim, Context context) {
    Generator chain = problem.chain();
    BandSolver.Plan plan = plan(chain, context);
    double solution =
        plan == null ? Costs.ofIteration(chain) : Costs.ENTRY / 2 * plan.envelope().cells();
    double firstJumps = Math.max(20, FIRST_SOLUTIONS * solution / UniformizedMatrix.cost(chain));
    double relative = Math.max(aim / USUAL_STEPS, Resolvent.noise(chain.size(), plan != null));
    double absolute = relative / 1000;
    while (true) {
      ImplicitIntegration pass =
          new ImplicitIntegration(problem, plan, relative, absolute, context);
      TransientSolution outcome = pass.solve(firstJumps, aim);
      double allowed = USUAL_STEPS * relative * leastShare(problem, outcome);
      if (pass.absoluteError() <= Math.max(allowed, 2 * TransientProblem.UNDERFLOW)
          || absolute < TransientProblem.UNDERFLOW) {
        return outcome;
      }
      // An answer that is lost in the error says only that it is small.
      absolute =
          Math.max(
              TransientProblem.UNDERFLOW / 1000,
              Math.min(absolute / 100, allowed > 0 ? allowed / 1000 : absolute * absolute));
    }
  }

  /** The least that any answer surely is, as a share of the most that it could be. */
  private static double leastShare(TransientProblem problem, TransientSolution outcome) {
    double least = 1;
    for (int i = 0; i < problem.courses().size(); i++) {
      TransientReward course = problem.courses().get(i);
      for (int point = 0; point < course.times().length; point++) {
        least =
            Math.min(least, outcome.get(i, point).lower() / course.mostAt(course.times()[point]));
      }
    }
    return Math.max(0, least);
  }
}
