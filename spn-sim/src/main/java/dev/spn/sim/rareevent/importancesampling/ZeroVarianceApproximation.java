package dev.spn.sim.rareevent.importancesampling;

import dev.spn.sim.rareevent.zerovariance.BestFirstExploration;
import dev.spn.sim.rareevent.zerovariance.DoobTransform;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Approximate zero-variance importance sampling (L'Ecuyer and Tuffin, Annals of Operations Research
 * 189, 2011). In an explored marking, it takes each transition in proportion to what the paths
 * through it contribute to the query. Elsewhere it leaves the rates unbiased.
 */
final class ZeroVarianceApproximation implements Proposal {
  private final BestFirstExploration exploration;
  private final Runnable cancellationCheck;
  private @Nullable DoobTransform transform;
  private double horizon = Double.NaN;
  private int state;

  ZeroVarianceApproximation(BestFirstExploration exploration, Runnable cancellationCheck) {
    this.exploration = exploration;
    this.cancellationCheck = cancellationCheck;
  }

  @Override
  public void begin(double until) {
    if (until != horizon) {
      horizon = until;
      transform = exploration.biasedRates(until, cancellationCheck);
    }
    state = -1;
  }

  @Override
  public void bias(PathStep step, double[] biased) {
    if (state < 0) {
      state = transform().find(step.marking, step.isInEvent);
    }
    if (state >= 0 && transform().of(state).length > 0) {
      System.arraycopy(transform().of(state), 0, biased, 0, step.count + 1);
    } else {
      step.leaveUnbiased(biased);
    }
  }

  @Override
  public void taken(PathStep step, int index) {
    boolean isKnown = state >= 0 && index >= 0 && transform().of(state).length > 0;
    state = isKnown ? transform().successor(state, index) : -1;
  }

  @Override
  public double discount() {
    return transform().discount;
  }

  private DoobTransform transform() {
    return Objects.requireNonNull(transform);
  }
}
