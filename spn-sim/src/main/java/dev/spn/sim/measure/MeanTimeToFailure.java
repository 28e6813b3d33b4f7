package dev.spn.sim.measure;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Query;
import java.util.function.Function;

/** The mean first-passage time from the initial marking to one in which a condition is false. */
public record MeanTimeToFailure(@Override Query query) implements EstimationProblem {
  /** The condition, which is true while the system is up. */
  public Expression condition() {
    return query.reward();
  }

  @Override
  public <R> R match(
      Function<SteadyStateRatio, R> steadyState,
      Function<TransientMean, R> transientMean,
      Function<MeanTimeToFailure, R> timeToFailure) {
    return timeToFailure.apply(this);
  }

  @Override
  public OutputProcess output() {
    return OutputProcess.CONDITION;
  }

  @Override
  public boolean endsAtFailure() {
    return true;
  }

  @Override
  public boolean observesWholePath() {
    return true;
  }
}
