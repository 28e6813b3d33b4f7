package dev.spn.solvers.markov.uniformization;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.runtime.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Uniformization (Jensen, Skandinavisk Aktuarietidskrift 36, 1953). One sequence of jumps of the
 * distribution serves all rewards and times, and goes on until each Poisson tail is small beside
 * its answer. A jump visits only the {@link ActiveWindow}, and the {@link DroppedMass} is part of
 * the bound. O(entries · qt) time, and four vectors.
 */
public final class Uniformization {
  /** A chain that reaches its steady state soon enough to gain by it takes about so many jumps. */
  private static final double USUAL_DETECTION_STEPS = 20_000;

  /** With fewer jumps to spare for each vector, steady-state detection is not tried. */
  private static final double MIN_DETECTION_STEPS = 128;

  private static final double MAX_DETECTION_STEPS = 4e6;
  private static final double MAX_STEPS = 1e8;

  /** The share of the aim that the dropped mass may take. */
  private static final double DROPPED_SHARE = 0.01;

  private final TransientProblem problem;
  private final Context context;
  private final Cancellation cancellation;
  private final double rate;
  private final UniformizedMatrix matrix;
  private final ActiveWindow window;
  private final DroppedMass dropped;
  private final List<FoxGlynn> series = new ArrayList<>();

  /** The Poisson weights for the time of the whole distribution, and their sum so far with xP^k. */
  private final double[] weights;

  private final double[] distribution;
  private double[] x;
  private double[] next;
  private int steps;

  private Uniformization(TransientProblem problem, double droppedLimit, Context context) {
    this.problem = problem;
    this.context = context;
    cancellation = context.service(Cancellation.class);
    GeneratorOperator chain = problem.chain();
    Memory.require(32.0 * chain.size(), "uniformization", AnalysisException.Reason.METHOD_FAILED);
    rate = UniformizedMatrix.rate(chain, problem.horizon());
    List<double[]> values = problem.rewards().stream().map(TransientReward::values).toList();
    double jumps = steps(chain, problem.horizon());
    Workers workers = context.service(Workers.class);
    matrix = UniformizedMatrix.forward(chain, rate, jumps, values, workers);
    window = new ActiveWindow(chain, workers);
    dropped = new DroppedMass(problem, window.blocks() > 1 ? droppedLimit : 0, jumps);
    problem.rewards().forEach(reward -> series.add(new FoxGlynn(reward, rate)));
    OptionalDouble time = problem.distributionTime();
    weights = time.isPresent() ? FoxGlynn.weights(rate * time.getAsDouble()) : new double[0];
    x = problem.initial().clone();
    next = new double[x.length];
    distribution = new double[time.isPresent() ? x.length : 0];
    record(values.stream().mapToDouble(value -> Vectors.dot(x, value)).toArray(), 0);
  }

  /** The expected cost up to a time, in the hope that a steady state is detected. */
  public static double cost(GeneratorOperator chain, double horizon) {
    return UniformizedMatrix.cost(chain) * Math.min(steps(chain, horizon), USUAL_DETECTION_STEPS);
  }

  private static double steps(GeneratorOperator chain, double horizon) {
    return FoxGlynn.usualSteps(UniformizedMatrix.rate(chain, horizon) * horizon);
  }

  /**
   * Tries {@link SteadyStateDetection} first, and then makes every jump.
   *
   * @param aim the relative error that each mean should reach
   * @param budget the cost, on the scale of the bids, beyond which it gives up on a long pass
   * @throws AnalysisException if there is no early steady state, and the pass is beyond the budget
   */
  public static TransientSolution solveWithDetection(
      TransientProblem problem, double aim, double budget, Context context) {
    double steps = steps(problem.chain(), problem.horizon());
    double affordable =
        Math.min(
            MAX_STEPS,
            Math.max(10 * USUAL_DETECTION_STEPS, budget / UniformizedMatrix.cost(problem.chain())));
    // A detection that fails adds at most a quarter to the work.
    double detectionSteps =
        Math.min(steps, affordable)
            / 4
            / Math.max(1, steps > affordable ? 1 : SteadyStateDetection.vectors(problem));
    if (problem.distributionTime().isEmpty() && detectionSteps >= MIN_DETECTION_STEPS) {
      double most = Math.min(detectionSteps, MAX_DETECTION_STEPS);
      Optional<TransientSolution> detected =
          SteadyStateDetection.solve(problem, aim, most, context);
      if (detected.isPresent()) {
        return detected.get();
      }
    }
    if (!(steps <= affordable)) {
      throw new AnalysisException(
          AnalysisException.Reason.METHOD_FAILED,
          String.format(
              Locale.ROOT,
              "uniformization would take %.1e jumps, as the chain is stiff and does not settle"
                  + " soon",
              steps),
          "ask for an earlier time, or leave out --solver and --certify so that `implicit` can"
              + " answer");
    }
    return solve(problem, aim, context);
  }

  /** Makes every jump, of which there must be no more than about 1e8. */
  public static TransientSolution solve(TransientProblem problem, double aim, Context context) {
    // The distribution has a relative error in every state, so none of it may be dropped.
    double limit = problem.distributionTime().isPresent() ? 0 : DROPPED_SHARE * aim;
    return new Uniformization(problem, limit, context)
        .solve(aim)
        .orElseGet(() -> new Uniformization(problem, 0, context).solve(aim).orElseThrow());
  }

  /** Empty if more was dropped than a falling mean can bear. */
  private Optional<TransientSolution> solve(double aim) {
    TransientSolution solution = new TransientSolution(problem, Accuracy.BOUNDED);
    if (!jumpTo(Math.max(weights.length - 1, (int) steps(problem.chain(), problem.horizon())))) {
      return Optional.empty();
    }
    for (int i = 0; i < series.size(); i++) {
      TransientReward reward = problem.rewards().get(i);
      for (int point = 0; point < reward.times().length; point++) {
        cancellation.check();
        double time = reward.times()[point];
        double lost = TransientProblem.UNDERFLOW * reward.boundAt(time);
        FoxGlynn.Mixture mixture = series.get(i).at(time);
        while (mixture.tail() > aim / 2 * mixture.value() + lost
            && steps < FoxGlynn.allSteps(rate * time)) {
          if (!jumpTo(steps + 8 + (int) Math.sqrt(steps))) {
            return Optional.empty();
          }
          mixture = series.get(i).at(time);
        }
        double relative =
            dropped.relativeError()
                + UniformizedMatrix.rounding(Math.min(steps, FoxGlynn.allSteps(rate * time)));
        solution.set(i, point, mixture.value(), mixture.tail() + relative * mixture.value() + lost);
      }
    }
    solution.setDistribution(
        distribution, UniformizedMatrix.rounding(weights.length), TransientProblem.UNDERFLOW);
    return Optional.of(solution);
  }

  /** Returns false as soon as the dropped mass is beyond its limit. */
  private boolean jumpTo(int last) {
    Progress progress = context.service(Progress.class);
    int checkEvery = (int) Math.max(1, 1e6 / UniformizedMatrix.cost(problem.chain()));
    while (steps < last && !dropped.exceedsLimit()) {
      double[] sums = matrix.step(x, next, window, dropped.allowance());
      double[] swap = x;
      x = next;
      next = swap;
      if (++steps % checkEvery == 0) {
        cancellation.check();
        progress.report(
            () -> String.format(Locale.ROOT, "uniformization: jump %,d of %,d", steps, last));
      }
      record(sums, sums[series.size()]);
    }
    return !dropped.exceedsLimit();
  }

  private void record(double[] means, double droppedByJump) {
    dropped.add(droppedByJump, means);
    for (int i = 0; i < series.size(); i++) {
      series.get(i).add(means[i]);
    }
    if (steps < weights.length && weights[steps] > 0) {
      Vectors.addMultiple(distribution, weights[steps], x);
    }
  }
}
