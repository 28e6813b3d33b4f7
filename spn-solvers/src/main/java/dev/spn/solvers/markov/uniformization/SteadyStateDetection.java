package dev.spn.solvers.markov.uniformization;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Uniformization with steady-state detection that has proved bounds. After k jumps, the vector P^k
 * r holds the mean reward from each initial state. Every later mean is an average of its entries,
 * so it lies between the least and the greatest. Once those meet, later times take no more jumps.
 *
 * <p>A reliability has no steady state but 0, yet its hazard has one: the chance of failing at the
 * next jump over that of having survived. The least and the greatest such ratio over the initial
 * states bound every later one too.
 */
final class SteadyStateDetection {
  private static final int STEPS_PER_TEST = 16;

  /** After this share of the jumps allowed, it judges whether the range shrinks fast enough. */
  private static final double PATIENCE = 1.0 / 8;

  private final TransientProblem problem;
  private final Context context;
  private final double rate;
  private final double aim;
  private final double mostSteps;

  private final UniformizedMatrix matrix;
  private final TransientSolution solution;

  /** The least and the greatest mean, or hazard, over the initial states. */
  private double least;

  private double most;

  /** Their difference when the steps were last a power of two. */
  private double earlierWidth;

  private int steps;

  private SteadyStateDetection(
      TransientProblem problem, double aim, double mostSteps, Context context) {
    this.problem = problem;
    this.context = context;
    this.aim = aim;
    this.mostSteps = mostSteps;
    rate = UniformizedMatrix.rate(problem.chain(), problem.horizon());
    matrix =
        UniformizedMatrix.backward(
            problem.chain(),
            rate,
            mostSteps,
            List.of(problem.initial()),
            context.service(Workers.class));
    solution = new TransientSolution(problem, Accuracy.BOUNDED);
  }

  /** The number of vectors that are multiplied by P at each jump. */
  static int vectors(TransientProblem problem) {
    return problem.isSurvival() ? 2 : problem.rewards().size();
  }

  /** The solution, if each vector reaches its steady state within so many jumps. */
  static Optional<TransientSolution> solve(
      TransientProblem problem, double aim, double mostSteps, Context context) {
    SteadyStateDetection detection = new SteadyStateDetection(problem, aim, mostSteps, context);
    boolean converged =
        problem.isSurvival()
            ? detection.solveSurvival()
            : IntStream.range(0, problem.rewards().size()).allMatch(detection::solveMean);
    return converged ? Optional.of(detection.solution) : Optional.empty();
  }

  private boolean solveMean(int index) {
    TransientReward reward = problem.rewards().get(index);
    FoxGlynn series = new FoxGlynn(reward, rate);
    double[][] v = {reward.values().clone(), new double[reward.values().length]};
    series.add(Vectors.dot(problem.initial(), v[0]));
    steps = 0;
    do {
      for (int i = 0; i < STEPS_PER_TEST; i++, steps++) {
        series.add(jump(v));
      }
      least = Vectors.least(v[0]);
      most = Vectors.most(v[0]);
    } while (shouldContinue(1));
    if (!hasConverged(1)) {
      return false;
    }
    double middle = (least + most) / 2;
    double start = steadyTime();
    while (series.count() <= FoxGlynn.allSteps(rate * start)) {
      series.add(middle);
    }
    double atStart = series.at(start).value();
    for (int point = 0; point < reward.times().length; point++) {
      double time = reward.times()[point];
      double later = reward.isIntegral() ? atStart + (time - start) * middle : middle;
      store(index, point, time <= start ? series.at(time).value() : later, spread());
    }
    return true;
  }

  private boolean solveSurvival() {
    double[] initial = problem.initial();
    double[][] surviving = {new double[initial.length], new double[initial.length]};
    double[][] failing = {new double[initial.length], new double[initial.length]};
    Arrays.fill(surviving[0], 1, initial.length, 1);
    Generator.Columns failures = problem.chain().rates().columns(TransientProblem.ABSORBING_STATE);
    for (int entry = failures.begin(TransientProblem.ABSORBING_STATE);
        entry < failures.end(TransientProblem.ABSORBING_STATE);
        entry++) {
      failing[0][failures.source(entry)] += failures.rate(entry) / rate;
    }
    List<FoxGlynn> series =
        problem.rewards().stream().map(reward -> new FoxGlynn(reward, rate)).toList();
    double up = Vectors.dot(initial, surviving[0]);
    double down = initial[TransientProblem.ABSORBING_STATE];
    double next = Vectors.dot(initial, failing[0]);
    do {
      for (int i = 0; i < STEPS_PER_TEST; i++, steps++) {
        record(series, up, down);
        down += next;
        up = jump(surviving);
        next = jump(failing);
      }
      measureHazards(surviving[0], failing[0]);
    } while (shouldContinue(magnification(problem.horizon())));
    if (!hasConverged(magnification(problem.horizon()))) {
      return false;
    }
    double hazard = (least + most) / 2;
    while (series.get(0).count() <= FoxGlynn.allSteps(rate * steadyTime())) {
      record(series, up, down);
      down += hazard * up;
      up -= hazard * up;
    }
    for (int index = 0; index < series.size(); index++) {
      extrapolate(index, series.get(index), hazard * rate);
    }
    return true;
  }

  private void record(List<FoxGlynn> series, double up, double down) {
    for (int i = 0; i < series.size(); i++) {
      series.get(i).add(countsFailed(i) ? down : up);
    }
  }

  private boolean countsFailed(int reward) {
    return problem.rewards().get(reward).values()[TransientProblem.ABSORBING_STATE] > 0;
  }

  /** Sets the results of a reward, with a constant hazard rate from the {@link #steadyTime} on. */
  private void extrapolate(int index, FoxGlynn series, double hazard) {
    double start = steadyTime();
    double atStart = series.at(start).value();
    double[] times = problem.rewards().get(index).times();
    for (int point = 0; point < times.length; point++) {
      double exponent = -hazard * (times[point] - start);
      double later =
          countsFailed(index)
              ? atStart - (1 - atStart) * Math.expm1(exponent)
              : atStart * Math.exp(exponent);
      double value = times[point] <= start ? series.at(times[point]).value() : later;
      double relative = spread() + UniformizedMatrix.rounding(steps);
      store(
          index,
          point,
          value,
          countsFailed(index) ? relative : Math.expm1(relative * magnification(times[point])));
    }
  }

  private void measureHazards(double[] surviving, double[] failing) {
    least = 1;
    most = 0;
    for (int state = 1; state < surviving.length; state++) {
      boolean known = surviving[state] > 0 && (failing[state] > 0 || surviving[state] > 1e-10);
      least = Math.min(least, known ? failing[state] / surviving[state] : 0);
      most = Math.max(most, known ? failing[state] / surviving[state] : 1);
    }
  }

  /**
   * How many times a relative error of the hazard counts in a reliability that has not underflowed.
   */
  private double magnification(double time) {
    return 1 + Math.min(1000, most * rate * time);
  }

  /** Multiplies the first vector by P, with the second as room, and returns its initial mean. */
  private double jump(double[][] vectors) {
    double mean = matrix.step(vectors[0], vectors[1])[0];
    double[] free = vectors[0];
    vectors[0] = vectors[1];
    vectors[1] = free;
    return mean;
  }

  /** The relative half-width of the range. */
  private double spread() {
    return most == 0 ? 0 : (most - least) / least / 2;
  }

  private boolean hasConverged(double magnification) {
    return most == 0
        || spread() <= Math.max(aim / 2 / magnification, UniformizedMatrix.rounding(steps) / 4);
  }

  /** False once the range is narrow enough, or if it shrinks too slowly for the jumps allowed. */
  private boolean shouldContinue(double magnification) {
    context.service(Cancellation.class).check();
    context
        .service(Progress.class)
        .report(
            () ->
                String.format(
                    Locale.ROOT, "uniformization: %,d jumps toward the steady state", steps));
    if (hasConverged(magnification) || steps >= mostSteps) {
      return false;
    }
    if (Integer.bitCount(steps) > 1) {
      return true;
    }
    double width = most - least;
    double shrinking = Math.log(earlierWidth / width) / (steps / 2.0);
    earlierWidth = width;
    return steps < Math.max(2 * STEPS_PER_TEST, PATIENCE * mostSteps)
        || (shrinking > 0 && steps + Math.log(width / (aim * most)) / shrinking < mostSteps);
  }

  /** A time by which more jumps than were made are certain, up to underflow. */
  private double steadyTime() {
    return (steps + 37 * Math.sqrt(steps) + 1400) / rate;
  }

  private void store(int index, int point, double value, double relative) {
    TransientReward reward = problem.rewards().get(index);
    double rounding = UniformizedMatrix.rounding(FoxGlynn.allSteps(rate * steadyTime()));
    solution.set(
        index,
        point,
        value,
        (relative + rounding) * value
            + TransientProblem.UNDERFLOW * reward.boundAt(reward.times()[point]));
  }
}
