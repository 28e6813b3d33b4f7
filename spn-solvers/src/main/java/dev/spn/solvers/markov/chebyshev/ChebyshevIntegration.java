package dev.spn.solvers.markov.chebyshev;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.operator.SlicedEllpack;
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
 * Once a step shows {@link QuasiStationarity}, it stands for all later ones. The method takes nine
 * vectors, and at best O(entries · √(qt)) time.
 *
 * <p>The errors of the steps add up to a bound in the 1-norm, which serves a mean that is not small
 * beside its greatest reward. For a small mean, a second pass starts from the errors themselves,
 * and finds how much of them the chain can carry to the reward.
 */
public final class ChebyshevIntegration {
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

  /** After about so many terms, it can be told whether the series suits a problem. */
  private static final int OPENING_TERMS = 200;

  private final TransientProblem problem;

  /** The relative error that each value may have. */
  private final double allowedError;

  private final boolean mayGiveUp;
  private final Context context;
  private final GeneratorOperator.Product product;
  private final double rate;

  /** The jumps that uniformization would take. */
  private final double jumps;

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
      TransientProblem problem,
      GeneratorOperator.Product product,
      double rate,
      double allowedError,
      boolean mayGiveUp,
      Context context) {
    this.product = product;
    this.rate = rate;
    this.allowedError = allowedError;
    this.mayGiveUp = mayGiveUp;
    this.problem = problem;
    this.context = context;
    jumps = UniformizedMatrix.rate(problem.chain(), problem.horizon()) * problem.horizon();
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
    GeneratorOperator chain = problem.chain();
    GeneratorOperator.Product product =
        SlicedEllpack.rowProduct(chain, usualTerms(chain, problem.horizon()));
    double rate =
        UniformizedMatrix.rate(chain, problem.horizon())
            * SpectralRadius.shareOfGershgorinBound(chain, product, context.service(Workers.class));
    ChebyshevIntegration pass =
        new ChebyshevIntegration(problem, product, rate, ENOUGH * aim, mayGiveUp, context);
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
          double reached =
              reward.isIntegral() ? traced.upperBound(i, point) : traced.greatestMean(i, time);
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
    double horizon = problem.horizon();
    ChebyshevStep step = new ChebyshevStep(problem.chain(), product, rate, rewards, context);
    StepLengthControl control = new StepLengthControl();
    double[] x = problem.initial().clone();
    for (double time = 0; time < horizon; ) {
      double left = horizon - time;
      double parts = control.parts(rate * left);
      double end = parts == 1 ? horizon : time + left / parts;
      double length = end - time;
      boolean isTest = control.isTest(rate * left);
      boolean forecasts = mayGiveUp && terms < OPENING_TERMS;
      // The error of a test counts once for each step that it stands for.
      double truncation = tolerance * (isTest ? length / horizon : Math.sqrt(length / horizon));
      report(time);
      boolean accepted =
          step.run(x, rate * length, truncation, observedBy(isTest || forecasts ? horizon : end));
      terms += step.terms();
      if (accepted) {
        double error = bookError(step, x);
        record(step, time, end);
        QuasiStationarity change = new QuasiStationarity(x, step.result(), problem.isSurvival());
        if (isTest && change.defect() <= Math.max(error, truncation)) {
          repeat(step, change, error, time, length);
          return;
        }
        if (forecasts) {
          giveUpIfForecastIsSmall(step, time, end);
        }
        control.accept(step, rate * length, change.defect());
        System.arraycopy(step.result(), 0, x, 0, x.length);
        time = end;
      } else if (rate * length > 1e-3) {
        control.reject(rate * length);
      } else {
        throw new AnalysisException(
            AnalysisException.Reason.METHOD_FAILED,
            "the rates or the time are beyond the range of the Chebyshev series",
            "use other units for the time");
      }
      if (mayGiveUp && control.hasStalled()) {
        giveUpIfSlow(step.terms() / length * (horizon - time));
      }
    }
  }

  /** Adds the error of a step from a distribution to those so far, and returns it. */
  private double bookError(ChebyshevStep step, double[] x) {
    // Probability that was gained or lost shows an error that the step has underestimated.
    double leak = Math.abs(total(step.result()) - total(x));
    double unexplained = leak - Vectors.ROUNDING * (16 + step.terms());
    double underestimate = unexplained > step.error() / 2 ? 2 * unexplained / step.error() : 1;
    normError += underestimate * step.error();
    Vectors.addMultiple(errors, underestimate, step.errors());
    return underestimate * step.error();
  }

  /** The sum by Kahan's compensated summation. */
  private static double total(double[] distribution) {
    double sum = 0;
    double excess = 0;
    for (double probability : distribution) {
      double next = sum + (probability - excess);
      excess = (next - sum) - (probability - excess);
      sum = next;
    }
    return sum;
  }

  /** Reads the values at all later times off a step that repeats itself, with this error. */
  private void repeat(
      ChebyshevStep step, QuasiStationarity change, double error, double start, double length) {
    BesselWeights whole = new BesselWeights(rate * length);
    for (int i = 0; i < values.length; i++) {
      TransientReward reward = problem.rewards().get(i);
      while (nextPoints[i] < values[i].length) {
        double elapsed = reward.times()[nextPoints[i]] - start;
        double steps = Math.max(1, Math.ceil(elapsed / length) - 1);
        BesselWeights rest = new BesselWeights(rate * Math.max(0, elapsed - steps * length));
        store(
            i,
            reward.isIntegral()
                ? integrals[i] + (steps - 1) * step.integral(i, whole) + step.integral(i, rest)
                : change.meanAfter(steps, step.mean(i, rest), reward.values()),
            normError + steps * (error + change.defect()));
      }
    }
    double steps = Math.ceil((problem.horizon() - start) / length) - 1;
    normError += steps * (error + change.defect());
    Vectors.addMultiple(errors, error > 0 ? steps * error / step.error() : 0, step.errors());
    change.addDefect(errors, steps);
  }

  /**
   * Once the steps have stopped growing, the work grows with the time, as uniformization's does.
   * The less the series then gains, the less it waits for the steps to grow again.
   */
  private void giveUpIfSlow(double termsLeft) {
    if ((terms > OPENING_TERMS && termsLeft > jumps / 2)
        || (terms > USUAL_TERMS * Math.sqrt(jumps) / 8 && termsLeft > jumps / 4)) {
      throw givesUp("the Chebyshev series gains little, as the chain cycles or drifts");
    }
  }

  /**
   * Extends each mean as a power of the time, with the exponent that it has at the end of a step.
   * The exponent of a rare event falls as time goes on, so the forecast errs on the high side.
   */
  private void giveUpIfForecastIsSmall(ChebyshevStep step, double start, double end) {
    double earlier = Math.max(start, 0.8 * end);
    BesselWeights atEarlier = new BesselWeights(rate * (earlier - start));
    BesselWeights atEnd = new BesselWeights(rate * (end - start));
    for (int i = 0; i < values.length; i++) {
      TransientReward reward = problem.rewards().get(i);
      double before = step.mean(i, atEarlier);
      double mean = step.mean(i, atEnd);
      if (nextPoints[i] < values[i].length && before > 0 && mean > 0) {
        double exponent = Math.max(0, Math.log(mean / before) / Math.log(end / earlier));
        double time = reward.times()[nextPoints[i]];
        double forecast = mean * Math.pow(time / end, exponent) + integrals[i] / time;
        giveUpIfSmall(allowedError * forecast / (normError * reward.maximum()));
      }
    }
  }

  private void giveUpIfSmall(double share) {
    if (mayGiveUp && Double.isFinite(allowedError) && !(share > MIN_SHARE)) {
      throw givesUp("an answer is too small for the Chebyshev series");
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
      while (nextPoints[i] < values[i].length && reward.times()[nextPoints[i]] <= end) {
        BesselWeights weights = new BesselWeights(rate * (reward.times()[nextPoints[i]] - start));
        store(
            i,
            reward.isIntegral() ? integrals[i] + step.integral(i, weights) : step.mean(i, weights),
            normError);
      }
      if (reward.isIntegral()) {
        integrals[i] += step.integral(i, new BesselWeights(rate * (end - start)));
      }
    }
  }

  /** Sets the next value of a reward, with the error of the distribution by its time. */
  private void store(int index, double value, double error) {
    context.service(Cancellation.class).check();
    int point = nextPoints[index]++;
    values[index][point] = value;
    normErrors[index][point] = error;
    giveUpIfSmall(share(index, point));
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

  /**
   * Follows the errors, scaled to a distribution, through the whole time. An error that arose later
   * has less time to add to an integral, but may be at any stage when a mean is read.
   */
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
            .map(
                reward ->
                    reward.isIntegral()
                        ? reward
                        : new TransientReward(reward.values(), false, times))
            .toList();
    Vectors.scale(errors, 1 / normError);
    ChebyshevIntegration traced =
        new ChebyshevIntegration(
            new TransientProblem(
                problem.chain(), errors, rewards, OptionalDouble.empty(), problem.isSurvival()),
            product,
            rate,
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
      greatest = Math.max(greatest, upperBound(index, point));
    }
    return greatest;
  }

  private double upperBound(int index, int point) {
    TransientReward reward = problem.rewards().get(index);
    return values[index][point] + normErrors[index][point] * reward.boundAt(reward.times()[point]);
  }
}
