package dev.spn.sim.measure;

import dev.spn.api.net.Query;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** The expectation of a functional of the path over [0, t], for each of the query's times t. */
public record TransientMean(@Override Query query, PathFunctional functional)
    implements EstimationProblem {
  /** The times, in the order in which they were written. */
  public List<Double> times() {
    return query.times();
  }

  /** The latest of the times, which a path has to reach. */
  public double horizon() {
    return Collections.max(times());
  }

  @Override
  public <R> R match(
      Function<SteadyStateRatio, R> steadyState,
      Function<TransientMean, R> transientMean,
      Function<MeanTimeToFailure, R> timeToFailure) {
    return transientMean.apply(this);
  }

  @Override
  public OutputProcess output() {
    return functional.output;
  }

  @Override
  public boolean endsAtFailure() {
    return switch (functional) {
      case SURVIVAL_INDICATOR, FAILURE_INDICATOR -> true;
      case VALUE, INTEGRAL, TIME_AVERAGE, FIRING_COUNT -> false;
    };
  }

  @Override
  public boolean observesWholePath() {
    return switch (functional) {
      case VALUE -> false;
      case INTEGRAL, TIME_AVERAGE, FIRING_COUNT, SURVIVAL_INDICATOR, FAILURE_INDICATOR -> true;
    };
  }
}
