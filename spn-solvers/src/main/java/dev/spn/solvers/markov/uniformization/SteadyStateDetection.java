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
 * Steady-state detection that cannot be fooled. After k jumps, the vector P^k r holds the mean
 * reward from every start. Each later mean is an average of its entries, so it lies between the
 * least and the greatest. Once those meet, the rest of time takes no more jumps.
 *
 * <p>A reliability never settles, but its hazard does: the chance of failing at the next jump over
 * that of having survived. The least and the greatest such ratio bound every later one too.
 */
public final class SteadyStateDetection {
  private static final int LOOK_EVERY = 16;

  private final TransientProblem problem;
  private final Context context;
  private final double rate;
  private final double aim;
  private final double mostSteps;
  private final UniformizedMatrix jumps;
  private final TransientSolution outcome;

  /** The range of the mean or the hazard, and the state of the search for it. */
  private double least;

  private double most;
  private double earlierWidth;
  private int steps;

  private SteadyStateDetection(
      TransientProblem problem, double aim, double mostSteps, Context context) {
    this.problem = problem;
    this.context = context;
    this.aim = aim;
    this.mostSteps = mostSteps;
    rate = UniformizedMatrix.rate(problem.chain(), problem.horizon());
    jumps =
        UniformizedMatrix.backward(
            problem.chain(), rate, List.of(problem.initial()), context.service(Workers.class));
    outcome = new TransientSolution(problem, Accuracy.BOUNDED);
  }

  /** The vectors that have to jump. */
  public static int vectors(TransientProblem problem) {
    return problem.isSurvival() ? 2 : problem.courses().size();
  }

  /** The solution, if each vector settles within so many jumps. */
  public static Optional<TransientSolution> solve(
      TransientProblem problem, double aim, double mostSteps, Context context) {
    SteadyStateDetection settling = new SteadyStateDetection(problem, aim, mostSteps, context);
    boolean settled =
        problem.isSurvival()
            ? settling.settleHazard()
            : IntStream.range(0, problem.courses().size()).allMatch(settling::settleMean);
    return settled ? Optional.of(settling.outcome) : Optional.empty();
  }

  private boolean settleMean(int index) {
    TransientReward course = problem.courses().get(index);
    FoxGlynn series = new FoxGlynn(course, rate);
    double[][] v = {course.reward().clone(), new double[course.reward().length]};
    series.add(Vectors.dot(problem.initial(), v[0]));
    steps = 0;
    do {
      for (int i = 0; i < LOOK_EVERY; i++, steps++) {
        series.add(jump(v));
      }
      least = Vectors.least(v[0]);
      most = Vectors.most(v[0]);
    } while (isWorthGoingOn(1));
    if (!hasSettled(1)) {
      return false;
    }
    double middle = (least + most) / 2;
    double start = settledTime();
    while (series.count() <= FoxGlynn.allSteps(rate * start)) {
      series.add(middle);
    }
    double atStart = series.at(start).value();
    for (int point = 0; point < course.times().length; point++) {
      double time = course.times()[point];
      double later = course.isIntegral() ? atStart + (time - start) * middle : middle;
      set(index, point, time <= start ? series.at(time).value() : later, spread());
    }
    return true;
  }

  private boolean settleHazard() {
    double[] initial = problem.initial();
    double[][] surviving = {new double[initial.length], new double[initial.length]};
    double[][] failing = {new double[initial.length], new double[initial.length]};
    Arrays.fill(surviving[0], 1, initial.length, 1);
    Generator.Columns failures = problem.chain().columns(TransientProblem.ABSORBING_STATE);
    for (int entry = failures.begin(TransientProblem.ABSORBING_STATE);
        entry < failures.end(TransientProblem.ABSORBING_STATE);
        entry++) {
      failing[0][failures.source(entry)] += failures.rate(entry) / rate;
    }
    List<FoxGlynn> series =
        problem.courses().stream().map(course -> new FoxGlynn(course, rate)).toList();
    double up = Vectors.dot(initial, surviving[0]);
    double down = initial[TransientProblem.ABSORBING_STATE];
    double next = Vectors.dot(initial, failing[0]);
    do {
      for (int i = 0; i < LOOK_EVERY; i++, steps++) {
        record(series, up, down);
        down += next;
        up = jump(surviving);
        next = jump(failing);
      }
      measureHazards(surviving[0], failing[0]);
    } while (isWorthGoingOn(magnification(problem.horizon())));
    if (!hasSettled(magnification(problem.horizon()))) {
      return false;
    }
    double hazard = (least + most) / 2;
    while (series.get(0).count() <= FoxGlynn.allSteps(rate * settledTime())) {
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

  private boolean countsFailed(int course) {
    return problem.courses().get(course).reward()[TransientProblem.ABSORBING_STATE] > 0;
  }

  private void extrapolate(int index, FoxGlynn series, double hazard) {
    double start = settledTime();
    double atStart = series.at(start).value();
    double[] times = problem.courses().get(index).times();
    for (int point = 0; point < times.length; point++) {
      double exponent = -hazard * (times[point] - start);
      double later =
          countsFailed(index)
              ? atStart - (1 - atStart) * Math.expm1(exponent)
              : atStart * Math.exp(exponent);
      double value = times[point] <= start ? series.at(times[point]).value() : later;
      double relative = spread() + UniformizedMatrix.rounding(steps);
      set(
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

  /** An error of the hazard counts so many times in a reliability that has not underflowed. */
  private double magnification(double time) {
    return 1 + Math.min(1000, most * rate * time);
  }

  private double jump(double[][] vectors) {
    double mean = jumps.step(vectors[0], vectors[1])[0];
    double[] free = vectors[0];
    vectors[0] = vectors[1];
    vectors[1] = free;
    return mean;
  }

  /** The relative half-width of the range. */
  private double spread() {
    return most == 0 ? 0 : (most - least) / least / 2;
  }

  private boolean hasSettled(double magnification) {
    return most == 0
        || spread() <= Math.max(aim / 2 / magnification, UniformizedMatrix.rounding(steps) / 4);
  }

  /** It stops once settled, or if the range shrinks too slowly for the jumps that are allowed. */
  private boolean isWorthGoingOn(double magnification) {
    context.service(Cancellation.class).check();
    context
        .service(Progress.class)
        .report(
            () ->
                String.format(
                    Locale.ROOT, "uniformization: %,d jumps toward the steady state", steps));
    if (hasSettled(magnification) || steps >= mostSteps) {
      return false;
    }
    if (Integer.bitCount(steps) > 1) {
      return true;
    }
    double width = most - least;
    double shrinking = Math.log(earlierWidth / width) / (steps / 2.0);
    earlierWidth = width;
    return steps < Math.max(2 * LOOK_EVERY, mostSteps / 8)
        || (shrinking > 0 && steps + Math.log(width / (aim * most)) / shrinking < mostSteps);
  }

  /** By this time, the chance of no more jumps than were made has underflowed. */
  private double settledTime() {
    return (steps + 37 * Math.sqrt(steps) + 1400) / rate;
  }

  private void set(int index, int point, double value, double relative) {
    TransientReward course = problem.courses().get(index);
    double rounding = UniformizedMatrix.rounding(FoxGlynn.allSteps(rate * settledTime()));
    outcome.set(
        index,
        point,
        value,
        (relative + rounding) * value
            + TransientProblem.UNDERFLOW * course.mostAt(course.times()[point]));
  }
}
