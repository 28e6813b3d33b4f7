package dev.spn.solvers.markov.stiff;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.solvers.markov.gth.BandSolver;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.Uniformization;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Goes through the time in {@link WeeksLaguerreStep}s, which grow as the fast parts of the chain
 * settle. Uniformization covers the start, where they would be short. The chain passes on an error
 * that is relative in every state, or absolute in all together, without making it larger; so the
 * errors of the steps add up.
 */
public final class ImplicitIntegration {
  private static final int MOST_SOLUTIONS = 50_000;

  private final TransientProblem problem;
  private final List<TransientReward> courses;
  private final Context context;
  private final BandSolver.@Nullable Plan plan;
  private final double relativeStep;
  private final double absoluteStep;
  private final TransientSolution outcome;
  private final double[] integrals;
  private final int[] nextPoints;
  private double[] distribution;
  private double time;
  private double relative;
  private double absolute;

  /** With the errors that each step may have. */
  public ImplicitIntegration(
      TransientProblem problem,
      BandSolver.@Nullable Plan plan,
      double relativeStep,
      double absoluteStep,
      Context context) {
    this.problem = problem;
    this.plan = plan;
    this.relativeStep = relativeStep;
    this.absoluteStep = absoluteStep;
    this.context = context;
    courses = problem.courses();
    outcome = new TransientSolution(problem, Accuracy.ESTIMATED);
    integrals = new double[courses.size()];
    nextPoints = new int[courses.size()];
    distribution = problem.initial();
  }

  /** The sum of the steps' absolute errors. */
  public double absoluteError() {
    return absolute;
  }

  public TransientSolution solve(double firstJumps, double aim) {
    double horizon = problem.horizon();
    double stop = problem.distributionTime().orElse(horizon);
    start(Math.min(stop, firstJumps / UniformizedMatrix.rate(problem.chain(), horizon)), aim);
    double length = time / 2;
    Resolvent resolvent = null;
    int solutions = 0;
    for (int calm = 0; ; ) {
      if (time == stop) {
        outcome.setDistribution(distribution, relative, absolute);
      }
      if (time == horizon) {
        return outcome;
      }
      check(solutions);
      double rate = WeeksLaguerreStep.LENGTH / length;
      resolvent =
          resolvent == null ? new Resolvent(problem.chain(), rate, plan, context) : resolvent;
      double end = Math.min(time + length, time < stop ? stop : horizon);
      WeeksLaguerreStep step =
          new WeeksLaguerreStep(
              resolvent, distribution, (end - time) * rate, courses, relativeStep, absoluteStep);
      solutions += step.terms();
      boolean accepted = step.excess() <= absoluteStep;
      if (accepted) {
        accept(step, rate, end);
      }
      // After a step fails, a few at the shorter length come before the next try.
      calm = accepted ? calm - 1 : 3;
      double factor = !accepted ? 0.25 : calm > 0 ? 1 : growth(step.terms());
      double next = Math.min(length * factor, horizon);
      resolvent = next == length ? resolvent : null;
      length = next;
    }
  }

  /** The terms fall about geometrically, at a rate that is proportional to the step. */
  private double growth(int terms) {
    double ratio = Math.pow(relativeStep / 20, 1.0 / terms);
    double factor = 0.7 * (1 - ratio) / ratio;
    return factor < 2 ? 1 : Math.min(factor, 256);
  }

  private void start(double end, double aim) {
    List<TransientReward> early = new ArrayList<>();
    for (TransientReward course : courses) {
      double[] times =
          DoubleStream.concat(
                  Arrays.stream(course.times()).filter(t -> t < end), DoubleStream.of(end))
              .toArray();
      early.add(new TransientReward(course.reward(), course.isIntegral(), times));
    }
    TransientSolution first =
        Uniformization.solve(
            new TransientProblem(problem.chain(), distribution, early, OptionalDouble.of(end)),
            aim,
            context);
    for (int i = 0; i < courses.size(); i++) {
      double[] times = courses.get(i).times();
      for (; nextPoints[i] < times.length && times[nextPoints[i]] <= end; nextPoints[i]++) {
        Estimate estimate = first.get(i, nextPoints[i]);
        outcome.set(i, nextPoints[i], estimate.value(), estimate.error());
      }
      integrals[i] = first.get(i, early.get(i).times().length - 1).value();
    }
    distribution = first.distribution();
    relative = first.relativeError();
    absolute = first.absoluteError();
    time = end;
  }

  private void accept(WeeksLaguerreStep step, double rate, double end) {
    relative += relativeStep;
    absolute += step.excess();
    for (int i = 0; i < courses.size(); i++) {
      TransientReward course = courses.get(i);
      double[] times = course.times();
      for (; nextPoints[i] < times.length && times[nextPoints[i]] <= end; nextPoints[i]++) {
        double at = times[nextPoints[i]];
        double mean = step.mean(i, (at - time) * rate, course.isIntegral());
        double value = course.isIntegral() ? integrals[i] + mean / rate : mean;
        outcome.set(
            i, nextPoints[i], value, relative * Math.abs(value) + absolute * course.mostAt(at));
      }
      integrals[i] += step.mean(i, (end - time) * rate, true) / rate;
    }
    distribution = step.end();
    time = end;
  }

  private void check(int solutions) {
    context.service(Cancellation.class).check();
    context.service(Progress.class).report(() -> "implicit steps: at time " + (float) time);
    if (solutions > (plan == null ? MOST_SOLUTIONS / 20 : MOST_SOLUTIONS)) {
      throw new AnalysisException(
          AnalysisException.Reason.METHOD_FAILED,
          "the implicit steps stay short, and had reached only the time " + (float) time,
          "ask for an earlier time, or loosen --tolerance");
    }
  }
}
