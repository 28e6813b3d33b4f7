package dev.spn.solvers.markov.stiff;

import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.gth.BandSolver;
import dev.spn.solvers.markov.gth.LevelOrdering;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;
import org.jspecify.annotations.Nullable;

/**
 * Transient solution by implicit steps of growing length, each of which solves linear systems with
 * sI - Q, by elimination or else by iteration. Both need the individual rates. If an answer turns
 * out to be tiny beside the absolute error of the steps, the pass is repeated with a smaller one.
 * The errors are estimates.
 */
public final class ImplicitIntegration {
  /** With fewer jumps than this, a chain is not stiff, and its band is not worth measuring. */
  private static final double MIN_STIFF_JUMPS = 2000;

  private static final double USUAL_FACTORIZATIONS = 12;
  private static final double USUAL_LINEAR_SOLVES = 200;
  private static final double USUAL_STEPS = 50;

  /** Uniformization covers the start, for the cost of about so many linear systems. */
  private static final double START_IN_LINEAR_SOLVES = 100;

  private ImplicitIntegration() {}

  /** The expected cost up to a time. */
  public static double cost(GeneratorOperator chain, double horizon, Context context) {
    double jumps = UniformizedMatrix.rate(chain, horizon) * horizon;
    // Measuring the band takes several passes, in vain if uniformization is the cheaper anyway.
    boolean mayBeCheapest =
        jumps >= MIN_STIFF_JUMPS
            && USUAL_FACTORIZATIONS * LevelOrdering.leastOperations(chain.rates())
                < jumps * UniformizedMatrix.cost(chain);
    BandSolver.Plan plan = mayBeCheapest ? plan(chain.rates(), context) : null;
    return plan == null ? iterationCost(chain.rates()) : eliminationCost(plan);
  }

  private static double iterationCost(Generator chain) {
    return 4 * USUAL_LINEAR_SOLVES * Costs.ofIteration(chain);
  }

  private static double eliminationCost(BandSolver.Plan plan) {
    return USUAL_FACTORIZATIONS * plan.envelope().operations()
        + USUAL_LINEAR_SOLVES * Costs.ENTRY / 2 * plan.envelope().cells();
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

  /** Solves a problem, to this relative error in each mean if it can. */
  public static TransientSolution solve(TransientProblem problem, double aim, Context context) {
    Generator chain = problem.chain().rates();
    BandSolver.Plan plan = plan(chain, context);
    double solveCost =
        plan == null ? Costs.ofIteration(chain) : Costs.ENTRY / 2 * plan.envelope().cells();
    double firstJumps =
        Math.max(20, START_IN_LINEAR_SOLVES * solveCost / UniformizedMatrix.cost(problem.chain()));
    double relative =
        Math.max(aim / USUAL_STEPS, Resolvent.leastRelativeError(chain.size(), plan != null));
    double absolute = relative / 1000;
    while (true) {
      StepSizeControl pass = new StepSizeControl(problem, plan, relative, absolute, context);
      TransientSolution solution = pass.solve(firstJumps, aim);
      double allowed = USUAL_STEPS * relative * leastShare(problem, solution);
      if (pass.absoluteError() <= Math.max(allowed, 2 * TransientProblem.UNDERFLOW)
          || absolute < TransientProblem.UNDERFLOW) {
        return solution;
      }
      // An answer that is below its error gives no hint of its size, so the error is squared.
      absolute =
          Math.max(
              TransientProblem.UNDERFLOW / 1000,
              Math.min(absolute / 100, allowed > 0 ? allowed / 1000 : absolute * absolute));
    }
  }

  /** The least ratio, over all answers, of the lower bound to the most that the answer could be. */
  private static double leastShare(TransientProblem problem, TransientSolution solution) {
    double least = 1;
    for (int i = 0; i < problem.rewards().size(); i++) {
      TransientReward reward = problem.rewards().get(i);
      for (int point = 0; point < reward.times().length; point++) {
        least =
            Math.min(least, solution.get(i, point).lower() / reward.boundAt(reward.times()[point]));
      }
    }
    return Math.max(0, least);
  }
}
