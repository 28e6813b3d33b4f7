package dev.spn.solvers.markov.transients;

import dev.spn.api.statespace.Generator;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** A transient problem: one chain, and all that is wanted from one pass over its time. */
public final class TransientProblem {
  /** What a method may lose of a probability to underflow, over all its steps. */
  public static final double UNDERFLOW = 1e-260;

  /** The state that is never left, in a problem of {@linkplain #isSurvival() survival}. */
  public static final int ABSORBING_STATE = 0;

  private final Generator chain;
  private final double[] initial;
  private final List<TransientReward> courses;
  private final OptionalDouble distributionTime;
  private final boolean survival;

  /** With the whole distribution wanted too, at a positive time, or not. */
  public TransientProblem(
      Generator chain,
      double[] initial,
      List<TransientReward> courses,
      OptionalDouble distributionTime) {
    this(chain, initial, courses, distributionTime, false);
  }

  public TransientProblem(
      Generator chain,
      double[] initial,
      List<TransientReward> courses,
      OptionalDouble distributionTime,
      boolean survival) {
    this.chain = chain;
    this.initial = initial;
    this.courses = courses;
    this.distributionTime = distributionTime;
    this.survival = survival;
  }

  /** The rates. */
  public Generator chain() {
    return chain;
  }

  /** The distribution at time 0, which must not be changed. */
  public double[] initial() {
    return initial;
  }

  /** The means that are wanted. */
  public List<TransientReward> courses() {
    return courses;
  }

  /** The time at which the whole distribution is wanted. */
  public OptionalDouble distributionTime() {
    return distributionTime;
  }

  /** Whether state 0 is never left, and each reward is 1 there alone, or everywhere else. */
  public boolean isSurvival() {
    return survival;
  }

  /** Every time at which something is wanted, once, in rising order. */
  public double[] times() {
    return DoubleStream.concat(
            distributionTime.stream(),
            courses.stream().flatMapToDouble(course -> Arrays.stream(course.times())))
        .sorted()
        .distinct()
        .toArray();
  }

  /** The last of those times. */
  public double horizon() {
    double horizon = distributionTime.orElse(0);
    for (TransientReward course : courses) {
      horizon = Math.max(horizon, course.times()[course.times().length - 1]);
    }
    return horizon;
  }
}
