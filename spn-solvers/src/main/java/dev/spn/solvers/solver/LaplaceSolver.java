package dev.spn.solvers.solver;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.gth.Envelope;
import dev.spn.solvers.markov.laplace.EulerInversion;
import dev.spn.solvers.markov.lu.IterativeRefinement;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;

/**
 * Numerical inversion of the Laplace transform, along two {@link EulerInversion}s. Their difference
 * shows the error of their spacing, which is then taken out.
 */
public final class LaplaceSolver extends TransientSolver {
  /** More damping lowers the error of the spacing, and magnifies the rounding. */
  private static final double DAMPING = 20;

  private static final double MORE_DAMPING = 23;
  private static final int LEAST_TERMS = 24;
  private static final int MOST_TERMS = 800;

  /** A mode that has decayed by e to this power does not matter. */
  private static final double DECAYED = 25;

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
  public Offer assess(Net net, Measure measure, Context context) {
    return measure.asksForProbabilities()
        ? new Offer.Refusal("no state probabilities are computed")
        : super.assess(net, measure, context);
  }

  @Override
  protected Offer offer(Generator chain, double[] times, Context context) {
    double last = times[times.length - 1];
    double terms = termsForOscillation(chain, last);
    if (terms > MOST_TERMS) {
      return Costs.TOO_SLOW;
    }
    double lines = 2 * Math.min(times.length, 1 + Math.log(last / times[0]) / Math.log(2));
    double factoring = Envelope.operations(chain, context.service(RunCache.class));
    return Costs.offer(
        1e9 + lines * (terms + LEAST_TERMS) * 8 * IterativeRefinement.COST * factoring);
  }

  /**
   * The terms that reach the fastest oscillation that can last half the time. The eigenvalues lie
   * in Gershgorin's disc, and within an angle that the number of states sets (Dmitriev and Dynkin,
   * 1946).
   */
  private static double termsForOscillation(Generator chain, double time) {
    double decay = 2 * DECAYED;
    return Math.min(
            decay * chain.size() / Math.PI,
            Math.sqrt(2 * decay * Vectors.fastestExit(chain) * time))
        / Math.PI;
  }

  @Override
  public TransientSolution evolve(TransientProblem problem, double aim, Context context) {
    double[] times = problem.times();
    boolean blind = termsForOscillation(problem.chain(), times[times.length - 1]) > MOST_TERMS;
    if (blind) {
      context.warn(
          "laplace would miss a lasting oscillation, which a chain this large and fast may have,"
              + " so it claims no bounds; leave out --solver for an answer with bounds");
    }
    TransientSolution outcome =
        new TransientSolution(problem, blind ? Accuracy.APPROXIMATION : Accuracy.ESTIMATED);
    for (int last = times.length - 1; last >= 0; ) {
      double period = times[last];
      invertOctave(problem, period, aim, outcome, context);
      while (last >= 0 && times[last] >= period / 2) {
        last--;
      }
    }
    return outcome;
  }

  private static void invertOctave(
      TransientProblem problem,
      double period,
      double aim,
      TransientSolution outcome,
      Context context) {
    double needed = termsForOscillation(problem.chain(), period);

    EulerInversion rough = new EulerInversion(problem, period, DAMPING, context);
    EulerInversion fine = new EulerInversion(problem, period, MORE_DAMPING, context);
    Cancellation cancellation = context.service(Cancellation.class);
    boolean converged = false;
    for (int terms = LEAST_TERMS + (needed > MOST_TERMS ? 0 : (int) needed);
        !converged;
        terms *= 2) {
      if (terms > 2 * MOST_TERMS) {
        throw new AnalysisException(
            AnalysisException.Reason.METHOD_FAILED,
            "the series of the inverse transform does not converge at the time "
                + Names.number(period),
            "leave out --solver, so that another method is chosen");
      }
      rough.extend(terms);
      fine.extend(terms);
      converged = true;
      for (int i = 0; i < problem.courses().size(); i++) {
        TransientReward course = problem.courses().get(i);
        for (int point = 0; point < course.times().length; point++) {
          double time = course.times()[point];
          if (time >= period / 2 && time <= period) {
            cancellation.check();
            EulerInversion.Inverse a = rough.invert(i, time);
            EulerInversion.Inverse b = fine.invert(i, time);
            double spacing = (a.value() - b.value()) / Math.expm1(MORE_DAMPING - DAMPING);
            double floor =
                2 * (b.rounding() + a.rounding())
                    + TransientProblem.UNDERFLOW * course.mostAt(time);
            // The next term of the spacing's error is at most this.
            double rest =
                3
                    * Math.exp(-2 * DAMPING)
                    * Math.min(course.mostAt(5 * period), 1e30 * Math.abs(spacing));
            double truncation = 2 * (a.truncation() + b.truncation());
            converged &= truncation <= aim * Math.abs(b.value()) + floor;
            outcome.set(
                i, point, b.value() - spacing, Math.abs(spacing) + truncation + floor + rest);
          }
        }
      }
    }
  }
}
