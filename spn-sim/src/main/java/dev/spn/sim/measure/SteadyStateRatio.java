package dev.spn.sim.measure;

import dev.spn.api.net.Query;
import java.util.function.Function;

/**
 * The ratio of the long-run rates at which two totals grow. A time average is a reward's integral
 * over the time, and a mean down time is the time spent down over the number of failures.
 */
public record SteadyStateRatio(@Override Query query, Numerator numerator, Denominator denominator)
    implements EstimationProblem {
  /** The total that is divided. */
  public enum Numerator {
    /** The integral of the reward. */
    REWARD,

    /** The number of firings of the counted transitions. */
    FIRINGS,

    /** The time during which the condition is true. */
    UP_TIME,

    /** The time during which the condition is false. */
    DOWN_TIME,

    /** The time, whatever the condition. */
    ELAPSED_TIME
  }

  /** The total that it is divided by. */
  public enum Denominator {
    TIME,

    /** The number of failures of the condition. */
    FAILURES
  }

  @Override
  public <R> R match(
      Function<SteadyStateRatio, R> steadyState,
      Function<TransientMean, R> transientMean,
      Function<MeanTimeToFailure, R> timeToFailure) {
    return steadyState.apply(this);
  }

  @Override
  public OutputProcess output() {
    return switch (numerator) {
      case REWARD -> OutputProcess.REWARD;
      case FIRINGS -> OutputProcess.FIRINGS;
      case UP_TIME, DOWN_TIME, ELAPSED_TIME -> OutputProcess.CONDITION;
    };
  }

  @Override
  public boolean endsAtFailure() {
    return false;
  }

  @Override
  public boolean observesWholePath() {
    return true;
  }
}
