package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.SolverSelector;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.distribution.ChainMethods;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.measure.IrreducibleChains;
import dev.spn.solvers.runtime.StepContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Gives each chain of a distribution to the solver that bids least for it, as {@code auto} would.
 */
final class SelectedMethods implements ChainMethods {
  private static final Offer NOT_TRANSIENT = new Offer.Refusal("it follows no bare chain in time");

  private final Context context;

  SelectedMethods(Context run) {
    // The solvers of the steps were not named, even if the one that poses them was.
    context = new StepContext(run, run.options().toBuilder().solver("auto").build());
  }

  @Override
  public Context context() {
    return context;
  }

  @Override
  public StationaryVector limit(ClassDecomposition classes, Consumer<StationaryVector> refinement) {
    return StationaryStep.attempt(
        null,
        solver -> IrreducibleChains.offer(classes, chain -> solver.assess(chain, context)),
        solver -> {
          StationaryVector vector = IrreducibleChains.solve(classes, solver, context);
          vector.refine(null, aim());
          if (context.options().certify() && !vector.isExact()) {
            throw new AnalysisException(
                AnalysisException.Reason.METHOD_FAILED,
                "the bounds of " + solver.name() + " are not proved",
                "leave out --certify");
          }
          refinement.accept(vector);
          return vector;
        },
        context);
  }

  /**
   * Tries the solvers until one reaches the tolerance, and else gives the best of their answers.
   */
  @Override
  public TransientSolution evolve(Generator chain, TransientProblem problem) {
    List<TransientSolution> rough = new ArrayList<>();
    try {
      return context
          .service(SolverSelector.class)
          .attempt(
              null,
              solver ->
                  solver instanceof TransientSolver method
                      ? method.assess(chain, problem, context)
                      : NOT_TRANSIENT,
              solver -> {
                TransientSolution solution =
                    ((TransientSolver) solver).evolve(problem, aim(), context);
                if (solution.worstError() > context.options().tolerance() / 2) {
                  rough.add(solution);
                  throw new AnalysisException(
                      AnalysisException.Reason.METHOD_FAILED,
                      solver.name() + " did not reach the tolerance",
                      "");
                }
                return solution;
              });
    } catch (AnalysisException e) {
      if (e.reason() != AnalysisException.Reason.METHOD_FAILED) {
        throw e;
      }
      return rough.stream()
          .min(Comparator.comparingDouble(TransientSolution::worstError))
          .orElseThrow(() -> e);
    }
  }
}
