package dev.spn.sim.rareevent.importancesampling;

import dev.spn.sim.rareevent.zerovariance.BestFirstExploration;
import dev.spn.sim.rareevent.zerovariance.DoobTransform;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes each transition in proportion to what paths through it add to the query (L'Ecuyer and
 * Tuffin, Annals of Operations Research 189, 2011), as far as the likeliest paths show that.
 * Elsewhere it leaves the rates alone.
 */
final class ZeroVarianceApproximation implements Proposal {
  private final BestFirstExploration paths;
  private final Runnable cancellationCheck;
  private @Nullable DoobTransform table;
  private double horizon = Double.NaN;
  private int state;

  ZeroVarianceApproximation(BestFirstExploration paths, Runnable cancellationCheck) {
    this.paths = paths;
    this.cancellationCheck = cancellationCheck;
  }

  @Override
  public void begin(double until) {
    if (until != horizon) {
      horizon = until;
      table = paths.biasedRates(until, cancellationCheck);
    }
    state = -1;
  }

  @Override
  public void bias(PathStep step, double[] biased) {
    if (state < 0) {
      state = table().find(step.marking, step.isInEvent);
    }
    if (state >= 0 && table().of(state).length > 0) {
      System.arraycopy(table().of(state), 0, biased, 0, step.count + 1);
    } else {
      step.leaveUnbiased(biased);
    }
  }

  @Override
  public void taken(PathStep step, int index) {
    boolean isKnown = state >= 0 && index >= 0 && table().of(state).length > 0;
    state = isKnown ? table().successor(state, index) : -1;
  }

  @Override
  public double discount() {
    return table().discount;
  }

  private DoobTransform table() {
    return Objects.requireNonNull(table);
  }
}
