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
 * One pass through the time in {@link WeeksLaguerreStep}s, which grow as the fast modes of the
 * chain decay. Uniformization covers the start, where they would be short. Later steps never
 * magnify the error of an earlier one, whether it is relative in each state or absolute in the sum,
 * so the errors of the steps add up.
 */
final class StepSizeControl {
  private static final int MAX_LINEAR_SOLVES = 50_000;

  private final TransientProblem problem;
  private final List<TransientReward> rewards;
  private final Context context;
  private final BandSolver.@Nullable Plan plan;
  private final double relativePerStep;
  private final double absolutePerStep;
  private final TransientSolution solution;

  /** For each reward, its integral up to the current time, and the index of its next time. */
  private final double[] integrals;

  private final int[] nextPoints;
  private double[] distribution;
  private double time;
  private double relative;
  private double absolute;

  /** With the errors that each step may have, and a plan of elimination unless it is to iterate. */
  StepSizeControl(
      TransientProblem problem,
      BandSolver.@Nullable Plan plan,
      double relativePerStep,
      double absolutePerStep,
      Context context) {
    this.problem = problem;
    this.plan = plan;
    this.relativePerStep = relativePerStep;
    this.absolutePerStep = absolutePerStep;
    this.context = context;
    rewards = problem.rewards();
    solution = new TransientSolution(problem, Accuracy.ESTIMATED);
    integrals = new double[rewards.size()];
    nextPoints = new int[rewards.size()];
    distribution = problem.initial();
  }

  /** The sum of the steps' absolute errors. */
  double absoluteError() {
    return absolute;
  }

  /** Solves the problem. Uniformization makes about the first so many jumps, to the given aim. */
  TransientSolution solve(double firstJumps, double aim) {
    double horizon = problem.horizon();
    double stop = problem.distributionTime().orElse(horizon);
    start(Math.min(stop, firstJumps / UniformizedMatrix.rate(problem.chain(), horizon)), aim);
    double length = time / 2;
    Resolvent resolvent = null;
    int linearSolves = 0;
    for (int stepsBeforeGrowth = 0; ; ) {
      if (time == stop) {
        solution.setDistribution(distribution, relative, absolute);
      }
      if (time == horizon) {
        return solution;
      }
      check(linearSolves);
      double rate = WeeksLaguerreStep.LENGTH / length;
      resolvent =
          resolvent == null
              ? new Resolvent(problem.chain().rates(), rate, plan, context)
              : resolvent;
      double end = Math.min(time + length, time < stop ? stop : horizon);
      WeeksLaguerreStep step =
          new WeeksLaguerreStep(
              resolvent,
              distribution,
              (end - time) * rate,
              rewards,
              relativePerStep,
              absolutePerStep);
      linearSolves += step.terms();
      boolean accepted = step.excess() <= absolutePerStep;
      if (accepted) {
        accept(step, rate, end);
      }
      // After a step fails, a few at the shorter length come before the next try.
      stepsBeforeGrowth = accepted ? stepsBeforeGrowth - 1 : 3;
      double factor = !accepted ? 0.25 : stepsBeforeGrowth > 0 ? 1 : growth(step.terms());
      double next = Math.min(length * factor, horizon);
      resolvent = next == length ? resolvent : null;
      length = next;
    }
  }

  /**
   * The factor for the next step, from the terms that this one took. The terms fall about
   * geometrically, the more slowly the longer the step. A new length needs a new factorization, so
   * it is worth taking only if it is at least twice the old.
   */
  private double growth(int terms) {
    double ratio = Math.pow(relativePerStep / 20, 1.0 / terms);
    double factor = 0.7 * (1 - ratio) / ratio;
    return factor < 2 ? 1 : Math.min(factor, 256);
  }

  private void start(double end, double aim) {
    List<TransientReward> early = new ArrayList<>();
    for (TransientReward reward : rewards) {
      double[] times =
          DoubleStream.concat(
                  Arrays.stream(reward.times()).filter(t -> t < end), DoubleStream.of(end))
              .toArray();
      early.add(new TransientReward(reward.values(), reward.isIntegral(), times));
    }
    TransientSolution first =
        Uniformization.solve(
            new TransientProblem(
                problem.chain(), distribution, early, OptionalDouble.of(end), false),
            aim,
            context);
    for (int i = 0; i < rewards.size(); i++) {
      double[] times = rewards.get(i).times();
      for (; nextPoints[i] < times.length && times[nextPoints[i]] <= end; nextPoints[i]++) {
        Estimate estimate = first.get(i, nextPoints[i]);
        solution.set(i, nextPoints[i], estimate.value(), estimate.error());
      }
      integrals[i] = first.get(i, early.get(i).times().length - 1).value();
    }
    distribution = first.distribution();
    relative = first.relativeError();
    absolute = first.absoluteError();
    time = end;
  }

  private void accept(WeeksLaguerreStep step, double rate, double end) {
    relative += relativePerStep;
    absolute += step.excess();
    for (int i = 0; i < rewards.size(); i++) {
      TransientReward reward = rewards.get(i);
      double[] times = reward.times();
      for (; nextPoints[i] < times.length && times[nextPoints[i]] <= end; nextPoints[i]++) {
        double at = times[nextPoints[i]];
        double mean = step.mean(i, (at - time) * rate, reward.isIntegral());
        double value = reward.isIntegral() ? integrals[i] + mean / rate : mean;
        solution.set(
            i, nextPoints[i], value, relative * Math.abs(value) + absolute * reward.boundAt(at));
      }
      integrals[i] += step.mean(i, (end - time) * rate, true) / rate;
    }
    distribution = step.end();
    time = end;
  }

  private void check(int linearSolves) {
    context.service(Cancellation.class).check();
    context.service(Progress.class).report(() -> "implicit steps: at time " + (float) time);
    if (linearSolves > (plan == null ? MAX_LINEAR_SOLVES / 20 : MAX_LINEAR_SOLVES)) {
      throw new AnalysisException(
          AnalysisException.Reason.METHOD_FAILED,
          "the implicit steps stay short, and had reached only the time " + (float) time,
          "ask for an earlier time, or loosen --tolerance");
    }
  }
}
