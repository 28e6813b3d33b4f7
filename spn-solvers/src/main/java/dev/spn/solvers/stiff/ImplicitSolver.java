package dev.spn.solvers.stiff;

import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.BandSolver;
import dev.spn.solvers.chain.Costs;
import dev.spn.solvers.chain.Levels;
import dev.spn.solvers.chain.Memo;
import dev.spn.solvers.evolution.Course;
import dev.spn.solvers.evolution.Evolution;
import dev.spn.solvers.evolution.Outcome;
import dev.spn.solvers.evolution.TransientSolver;
import dev.spn.solvers.uniformization.Jumps;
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
        Jumps.rate(chain, horizon) * horizon < 2000 ? null : plan(chain, context);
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
    if (Levels.leastOperations(chain) > most) {
      return null;
    }
    BandSolver.Plan plan =
        context.service(Memo.class).get(BandSolver.Plan.class, chain, () -> Resolvent.plan(chain));
    return plan.isWithin(most) ? plan : null;
  }

  @Override
  protected Outcome evolve(Evolution problem, double aim, Context context) {
    Generator chain = problem.chain();
    BandSolver.Plan plan = plan(chain, context);
    double solution =
        plan == null ? Costs.ofIteration(chain) : Costs.ENTRY / 2 * plan.envelope().cells();
    double firstJumps = Math.max(20, FIRST_SOLUTIONS * solution / Jumps.cost(chain));
    double relative = Math.max(aim / USUAL_STEPS, Resolvent.noise(chain.size(), plan != null));
    double absolute = relative / 1000;
    while (true) {
      ImplicitPass pass = new ImplicitPass(problem, plan, relative, absolute, context);
      Outcome outcome = pass.solve(firstJumps, aim);
      double allowed = USUAL_STEPS * relative * leastShare(problem, outcome);
      if (pass.absoluteError() <= Math.max(allowed, 2 * Evolution.UNDERFLOW)
          || absolute < Evolution.UNDERFLOW) {
        return outcome;
      }
      // An answer that is lost in the error says only that it is small.
      absolute =
          Math.max(
              Evolution.UNDERFLOW / 1000,
              Math.min(absolute / 100, allowed > 0 ? allowed / 1000 : absolute * absolute));
    }
  }

  /** The least that any answer surely is, as a share of the most that it could be. */
  private static double leastShare(Evolution problem, Outcome outcome) {
    double least = 1;
    for (int i = 0; i < problem.courses().size(); i++) {
      Course course = problem.courses().get(i);
      for (int point = 0; point < course.times().length; point++) {
        least =
            Math.min(least, outcome.get(i, point).lower() / course.mostAt(course.times()[point]));
      }
    }
    return Math.max(0, least);
  }
}
