package dev.spn.solvers.markov.uniformization;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.runtime.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * Uniformization (Jensen, Skandinavisk Aktuarietidskrift 36, 1953). The distribution jumps once for
 * all rewards and times, until each Poisson tail is small beside its answer. O(entries · qt).
 */
public final class Uniformization {
  private final TransientProblem problem;
  private final Context context;
  private final Cancellation cancellation;
  private final double rate;
  private final UniformizedMatrix jumps;
  private final List<FoxGlynn> series = new ArrayList<>();
  private final double[] weights;
  private final double[] mixed;
  private double[] x;
  private double[] next;
  private int steps;

  private Uniformization(TransientProblem problem, Context context) {
    this.problem = problem;
    this.context = context;
    cancellation = context.service(Cancellation.class);
    Generator chain = problem.chain();
    Memory.require(32.0 * chain.size(), "uniformization", AnalysisException.Reason.METHOD_FAILED);
    rate = UniformizedMatrix.rate(chain, problem.horizon());
    List<double[]> rewards = problem.courses().stream().map(TransientReward::reward).toList();
    jumps = UniformizedMatrix.forward(chain, rate, rewards, context.service(Workers.class));
    problem.courses().forEach(course -> series.add(new FoxGlynn(course, rate)));
    OptionalDouble time = problem.distributionTime();
    weights = time.isPresent() ? FoxGlynn.weights(rate * time.getAsDouble()) : new double[0];
    x = problem.initial().clone();
    next = new double[x.length];
    mixed = new double[time.isPresent() ? x.length : 0];
    record(rewards.stream().mapToDouble(reward -> Vectors.dot(x, reward)).toArray());
  }

  /** Solves a problem of no more than about 1e8 jumps. */
  public static TransientSolution solve(TransientProblem problem, double aim, Context context) {
    return new Uniformization(problem, context).solve(aim);
  }

  private TransientSolution solve(double aim) {
    TransientSolution outcome = new TransientSolution(problem, Accuracy.BOUNDED);
    jumpTo(Math.max(weights.length - 1, (int) FoxGlynn.usualSteps(rate * problem.horizon())));
    for (int i = 0; i < series.size(); i++) {
      TransientReward course = problem.courses().get(i);
      for (int point = 0; point < course.times().length; point++) {
        cancellation.check();
        double time = course.times()[point];
        double lost = TransientProblem.UNDERFLOW * course.mostAt(time);
        FoxGlynn.Mixture mixture = series.get(i).at(time);
        while (mixture.tail() > aim / 2 * mixture.value() + lost
            && steps < FoxGlynn.allSteps(rate * time)) {
          jumpTo(steps + 8 + (int) Math.sqrt(steps));
          mixture = series.get(i).at(time);
        }
        double rounding =
            UniformizedMatrix.rounding(Math.min(steps, FoxGlynn.allSteps(rate * time)));
        outcome.set(i, point, mixture.value(), mixture.tail() + rounding * mixture.value() + lost);
      }
    }
    outcome.setDistribution(
        mixed, UniformizedMatrix.rounding(weights.length), TransientProblem.UNDERFLOW);
    return outcome;
  }

  private void jumpTo(int last) {

    Progress progress = context.service(Progress.class);
    int checkEvery = (int) Math.max(1, 1e6 / UniformizedMatrix.cost(problem.chain()));
    while (steps < last) {
      double[] means = jumps.step(x, next);
      double[] free = x;
      x = next;
      next = free;
      if (++steps % checkEvery == 0) {
        cancellation.check();
        progress.report(
            () -> String.format(Locale.ROOT, "uniformization: jump %,d of %,d", steps, last));
      }
      record(means);
    }
  }

  private void record(double[] means) {
    for (int i = 0; i < means.length; i++) {
      series.get(i).add(means[i]);
    }
    if (steps < weights.length && weights[steps] > 0) {
      Vectors.addMultiple(mixed, weights[steps], x);
    }
  }
}
