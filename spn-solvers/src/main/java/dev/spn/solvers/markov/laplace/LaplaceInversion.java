package dev.spn.solvers.markov.laplace;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.solvers.markov.gth.Envelope;
import dev.spn.solvers.markov.lu.IterativeRefinement;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.runtime.RunCache;

/**
 * Transient solution by {@link EulerInversion} along two lines with different damping. Their
 * difference shows the discretization error, which is then taken out. Each octave of the times has
 * its own pair of lines, with some tens of complex factorizations on each.
 */
public final class LaplaceInversion {

  /** The A of the two lines. More lowers the discretization error, and magnifies the rounding. */
  private static final double DAMPING = 20;

  private static final double MORE_DAMPING = 23;
  private static final int MIN_TERMS = 24;
  private static final int MAX_TERMS = 800;

  /** A mode that has decayed by e to this power does not matter. */
  private static final double DECAYED = 25;

  private LaplaceInversion() {}

  /** The expected cost for these rising, positive times. */
  public static double cost(GeneratorOperator chain, double[] times, Context context) {
    double last = times[times.length - 1];
    double terms = termsForOscillation(chain, last);
    double lines = 2 * Math.min(times.length, 1 + Math.log(last / times[0]) / Math.log(2));
    double factoring = Envelope.operations(chain.rates(), context.service(RunCache.class));
    return 1e9 + lines * (terms + MIN_TERMS) * 8 * IterativeRefinement.COST * factoring;
  }

  /** Whether the chain could oscillate, until this time, faster than the series can follow. */
  public static boolean mayMissOscillation(GeneratorOperator chain, double time) {
    return termsForOscillation(chain, time) > MAX_TERMS;
  }

  /**
   * The terms that it takes to follow the fastest oscillation that can last half the time. The
   * eigenvalues lie in Gershgorin's disc, and within an angle that the number of states sets
   * (Dmitriev and Dynkin, 1946).
   */
  private static double termsForOscillation(GeneratorOperator chain, double time) {
    double decay = 2 * DECAYED;
    return Math.min(
            decay * chain.size() / Math.PI, Math.sqrt(2 * decay * chain.fastestExit() * time))
        / Math.PI;
  }

  /** Solves a problem. The result claims no bounds if it {@link #mayMissOscillation}. */
  public static TransientSolution solve(TransientProblem problem, double aim, Context context) {
    double[] times = problem.times();
    boolean unsure = mayMissOscillation(problem.chain(), problem.horizon());
    TransientSolution solution =
        new TransientSolution(problem, unsure ? Accuracy.APPROXIMATION : Accuracy.ESTIMATED);
    for (int last = times.length - 1; last >= 0; ) {
      double period = times[last];
      invertOctave(problem, period, aim, solution, context);
      while (last >= 0 && times[last] >= period / 2) {
        last--;
      }
    }
    return solution;
  }

  /** Sets the results for the times from half the period up to it. */
  private static void invertOctave(
      TransientProblem problem,
      double period,
      double aim,
      TransientSolution solution,
      Context context) {
    double needed = termsForOscillation(problem.chain(), period);

    EulerInversion lessDamped = new EulerInversion(problem, period, DAMPING, context);
    EulerInversion moreDamped = new EulerInversion(problem, period, MORE_DAMPING, context);
    Cancellation cancellation = context.service(Cancellation.class);
    boolean converged = false;
    for (int terms = MIN_TERMS + (needed > MAX_TERMS ? 0 : (int) needed); !converged; terms *= 2) {
      if (terms > 2 * MAX_TERMS) {
        throw new AnalysisException(
            AnalysisException.Reason.METHOD_FAILED,
            "the series of the inverse transform does not converge at the time "
                + Names.number(period),
            "leave out --solver, so that another method is chosen");
      }
      lessDamped.extend(terms);
      moreDamped.extend(terms);
      converged = true;
      for (int i = 0; i < problem.rewards().size(); i++) {
        TransientReward reward = problem.rewards().get(i);
        for (int point = 0; point < reward.times().length; point++) {
          double time = reward.times()[point];
          if (time >= period / 2 && time <= period) {
            cancellation.check();
            EulerInversion.Inverse a = lessDamped.invert(i, time);
            EulerInversion.Inverse b = moreDamped.invert(i, time);
            double discretization = (a.value() - b.value()) / Math.expm1(MORE_DAMPING - DAMPING);
            double floor =
                2 * (b.rounding() + a.rounding())
                    + TransientProblem.UNDERFLOW * reward.boundAt(time);
            // A bound on the next term of the discretization error.
            double nextTerm =
                3
                    * Math.exp(-2 * DAMPING)
                    * Math.min(reward.boundAt(5 * period), 1e30 * Math.abs(discretization));
            double truncation = 2 * (a.truncation() + b.truncation());
            converged &= truncation <= aim * Math.abs(b.value()) + floor;
            solution.set(
                i,
                point,
                b.value() - discretization,
                Math.abs(discretization) + truncation + floor + nextTerm);
          }
        }
      }
    }
  }
}
