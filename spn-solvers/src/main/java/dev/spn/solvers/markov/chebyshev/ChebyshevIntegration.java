package dev.spn.solvers.markov.chebyshev;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Goes through the time in {@link ChebyshevStep}s, each as long as the growth of its terms allows.
 * It takes nine vectors, and at best O(entries · √(qt)) time.
 *
 * <p>The errors of the steps add up to a bound in the 1-norm, which serves a mean that is not small
 * beside its greatest reward. For a small mean, a second pass starts from the errors themselves,
 * and finds how much of them the chain can carry to the reward.
 */
public final class ChebyshevIntegration {
  /**
   * The first step spans so many jumps of uniformization, and each at most so many times the last.
   */
  private static final double FIRST_JUMPS = 64;

  private static final double MAX_STEP_RATIO = 8;

  /** From so many jumps on, a step that proves too long is costly, so steps grow half as fast. */
  private static final double LONG_STEP = 2000;

  /** This limits the memory for the weights of a step. */
  private static final double MAX_JUMPS = 1e9;

  /** Steps aim at this logarithm of the growth. The rounding grows with it, and the work falls. */
  private static final double USUAL_LOG_GROWTH = 1;

  private static final double MAX_LOG_GROWTH = 3;

  /**
   * Rounding errors excite the modes with complex eigenvalues, which then grow from term to term.
   * Once the last term has this logarithm of its norm, a longer step saves nothing.
   */
  private static final double USUAL_LOG_LAST_NORM = 40;

  /** The products of a usual solution, with its short first steps, for each unit of √(qt). */
  private static final double USUAL_TERMS = 24;

  /**
   * The truncation is this share of the relative error that is asked for, as means may be small.
   */
  private static final double TRUNCATION = 1e-3;

  /** The second pass looks at so many times, and its result counts so many times. */
  private static final int SAMPLES = 32;

  private static final double SAFETY = 4;

  /** The second pass has an absolute error too, so it cannot show a smaller share than this. */
  private static final double MIN_SHARE = 1e-10;

  /** The aim is a twentieth of the tolerance. No second pass is made for a mean that meets that. */
  private static final double ENOUGH = 18;

  private final TransientProblem problem;

  /** The relative error that each value may have. */
  private final double allowedError;

  private final boolean mayGiveUp;
  private final Context context;
  private final double rate;
  private final double[][] values;

  /** For each value, the error that the distribution had by its time, in the 1-norm. */
  private final double[][] normErrors;

  /** The errors that all the steps put into each state. */
  private final double[] errors;

  private final double[] integrals;
  private final int[] nextPoints;
  private double normError;
  private long terms;

  private ChebyshevIntegration(
      TransientProblem problem, double allowedError, boolean mayGiveUp, Context context) {
    this.allowedError = allowedError;
    this.mayGiveUp = mayGiveUp;
    this.problem = problem;
    this.context = context;
    rate = UniformizedMatrix.rate(problem.chain(), problem.horizon());
    values =
        problem.rewards().stream()
            .map(reward -> new double[reward.times().length])
            .toArray(double[][]::new);
    normErrors = Stream.of(values).map(double[]::clone).toArray(double[][]::new);
    errors = new double[problem.chain().size()];
    integrals = new double[values.length];
    nextPoints = new int[values.length];
  }

  /** About the products with the generator that it takes up to a time. */
  public static double usualTerms(GeneratorOperator chain, double horizon) {
    return USUAL_TERMS * Math.sqrt(UniformizedMatrix.rate(chain, horizon) * horizon);
  }

  /**
   * Solves a problem that does not ask for the whole distribution.
   *
   * @param aim the relative error that each mean should reach
   * @param mayGiveUp whether to fail as soon as uniformization seems the better method
   */
  public static TransientSolution solve(
      TransientProblem problem, double aim, boolean mayGiveUp, Context context) {
    Memory.require(
        72.0 * problem.chain().size(),
        "the Chebyshev series",
        AnalysisException.Reason.METHOD_FAILED);
    ChebyshevIntegration pass = new ChebyshevIntegration(problem, ENOUGH * aim, mayGiveUp, context);
    pass.run(TRUNCATION * aim);
    // The share of the errors that may reach the rewards, if each mean is to be accurate enough.
    double share = pass.smallestShare();
    ChebyshevIntegration traced = share < 1 ? pass.traceErrors(share) : null;
    TransientSolution solution = new TransientSolution(problem, Accuracy.ESTIMATED);
    for (int i = 0; i < pass.values.length; i++) {
      TransientReward reward = problem.rewards().get(i);
      for (int point = 0; point < reward.times().length; point++) {
        double time = reward.times()[point];
        double error = pass.normErrors[i][point] * reward.boundAt(time);
        if (traced != null) {
          double reached = traced.greatestMean(i, time) * (reward.isIntegral() ? time : 1);
          error = Math.min(error, SAFETY * pass.normError * reached);
        }
        double value = pass.values[i][point];
        double rounding = Vectors.ROUNDING * (double) (64 + pass.terms) * Math.abs(value);
        solution.set(
            i, point, value, error + rounding + ChebyshevStep.FLUSH * reward.boundAt(time));
      }
    }
    return solution;
  }

  private void run(double tolerance) {
    List<double[]> rewards = problem.rewards().stream().map(TransientReward::values).toList();
    ChebyshevStep step = new ChebyshevStep(problem.chain(), rate, rewards, context);
    double[] x = problem.initial().clone();
    double horizon = problem.horizon();
    double wanted = FIRST_JUMPS / rate;
    double longest = MAX_JUMPS / rate;
    for (double time = 0; time < horizon; ) {
      double steps = Math.ceil((horizon - time) / wanted - 0.2);
      double end = steps <= 1 ? horizon : time + (horizon - time) / steps;
      double length = end - time;
      report(time);
      boolean accepted =
          step.run(
              x,
              rate * length,
              tolerance * Math.sqrt(length / horizon),
              MAX_LOG_GROWTH,
              observedBy(end));
      terms += step.terms();
      if (accepted) {
        // Probability that was gained or lost shows an error that the step has underestimated.
        double leak = Math.abs(total(step.result()) - total(x));
        double unexplained = leak - Vectors.ROUNDING * (16 + step.terms());
        double underestimate = unexplained > step.error() / 2 ? 2 * unexplained / step.error() : 1;
        normError += underestimate * step.error();
        Vectors.addMultiple(errors, underestimate, step.errors());
        System.arraycopy(step.result(), 0, x, 0, x.length);
        record(step, time, end);
        time = end;
      } else if (!(rate * length > 1e-3)) {
        throw new AnalysisException(
            AnalysisException.Reason.METHOD_FAILED,
            "the rates or the time are beyond the range of the Chebyshev series",
            "use other units for the time");
      }
      // After a step that was too long, the next ones come near its length only slowly.
      longest = accepted ? Math.min(1.3 * longest, MAX_JUMPS / rate) : 0.4 * length;
      wanted = Math.min(longest, length * (accepted ? stepRatio(step, rate * length) : 1));
      if (mayGiveUp && wanted < 1.5 * length) {
        giveUpIfSlow(step.terms() / length * (horizon - time));
      }
    }
  }

  private static double total(double[] distribution) {
    // This sum is compensated.
    return Arrays.stream(distribution).sum();
  }

  private static double stepRatio(ChebyshevStep step, double jumps) {
    double excess =
        Math.max(step.logGrowth() / USUAL_LOG_GROWTH, step.logLastNorm() / USUAL_LOG_LAST_NORM);
    return 1 / Math.max(excess, 1 / (jumps < LONG_STEP ? MAX_STEP_RATIO : MAX_STEP_RATIO / 2));
  }

  /**
   * Once the steps have stopped growing, the work grows with the time, as uniformization's does.
   */
  private void giveUpIfSlow(double termsLeft) {
    if (terms > usualTerms(problem.chain(), problem.horizon()) / 8
        && termsLeft > rate * problem.horizon() / 4) {
      throw givesUp("the Chebyshev series gains little, as the chain cycles or drifts");
    }
  }

  private static AnalysisException givesUp(String problem) {
    return new AnalysisException(
        AnalysisException.Reason.METHOD_FAILED, problem, "try --solver uniformization");
  }

  private void report(double time) {
    context
        .service(Progress.class)
        .report(
            () -> "Chebyshev series: " + (int) (100 * time / problem.horizon()) + "% of the time");
  }

  /** Which rewards a step up to this time has to follow. */
  private boolean[] observedBy(double end) {
    boolean[] observed = new boolean[values.length];
    for (int i = 0; i < observed.length; i++) {
      TransientReward reward = problem.rewards().get(i);
      observed[i] =
          nextPoints[i] < values[i].length
              && (reward.isIntegral() || reward.times()[nextPoints[i]] <= end);
    }
    return observed;
  }

  /** Reads the values at the times within a step off its series. */
  private void record(ChebyshevStep step, double start, double end) {
    for (int i = 0; i < values.length; i++) {
      TransientReward reward = problem.rewards().get(i);
      for (;
          nextPoints[i] < values[i].length && reward.times()[nextPoints[i]] <= end;
          nextPoints[i]++) {
        context.service(Cancellation.class).check();
        BesselWeights weights = new BesselWeights(rate * (reward.times()[nextPoints[i]] - start));
        values[i][nextPoints[i]] =
            reward.isIntegral() ? integrals[i] + step.integral(i, weights) : step.mean(i, weights);
        normErrors[i][nextPoints[i]] = normError;
        if (mayGiveUp && Double.isFinite(allowedError) && !(share(i, nextPoints[i]) > MIN_SHARE)) {
          throw givesUp("an answer is too small for the Chebyshev series");
        }
      }
      if (reward.isIntegral()) {
        integrals[i] += step.integral(i, new BesselWeights(rate * (end - start)));
      }
    }
  }

  /** The error that a value may have, over the error that the 1-norm allows it. */
  private double share(int index, int point) {
    TransientReward reward = problem.rewards().get(index);
    return allowedError
        * values[index][point]
        / (normErrors[index][point] * reward.boundAt(reward.times()[point]));
  }

  private double smallestShare() {
    double smallest = 1;
    for (int i = 0; i < values.length; i++) {
      for (int point = 0; point < values[i].length; point++) {
        smallest = share(i, point) < smallest ? share(i, point) : smallest;
      }
    }
    return Math.max(MIN_SHARE, smallest);
  }

  /** Follows the errors, scaled to a distribution, through the whole time. */
  private ChebyshevIntegration traceErrors(double share) {
    double horizon = problem.horizon();
    double[] times =
        DoubleStream.concat(
                Arrays.stream(problem.times()),
                IntStream.range(1, SAMPLES)
                    .mapToObj(i -> DoubleStream.of(horizon * i / SAMPLES, Math.scalb(horizon, -i)))
                    .flatMapToDouble(pair -> pair))
            .sorted()
            .distinct()
            .toArray();
    List<TransientReward> rewards =
        problem.rewards().stream()
            .map(reward -> new TransientReward(reward.values(), false, times))
            .toList();
    Vectors.scale(errors, 1 / normError);
    ChebyshevIntegration traced =
        new ChebyshevIntegration(
            new TransientProblem(problem.chain(), errors, rewards, OptionalDouble.empty(), false),
            Double.POSITIVE_INFINITY,
            mayGiveUp,
            context);
    traced.run(share / SAFETY / 50);
    return traced;
  }

  /** The greatest mean of a reward up to a time, with its own error. */
  private double greatestMean(int index, double time) {
    TransientReward reward = problem.rewards().get(index);
    double greatest = Vectors.dot(problem.initial(), reward.values());
    for (int point = 0; point < values[index].length && reward.times()[point] <= time; point++) {
      greatest =
          Math.max(greatest, values[index][point] + normErrors[index][point] * reward.maximum());
    }
    return greatest;
  }
}
