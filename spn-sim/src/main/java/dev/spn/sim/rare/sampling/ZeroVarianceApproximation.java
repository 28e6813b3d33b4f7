package dev.spn.sim.rare.sampling;

import dev.spn.sim.rare.chain.BiasedRates;
import dev.spn.sim.rare.chain.LikeliestPaths;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes each transition in proportion to what paths through it add to the query (L'Ecuyer and
 * Tuffin, Annals of Operations Research 189, 2011), as far as the likeliest paths show that.
 * Elsewhere it leaves the rates alone.
 */
final class ZeroVarianceApproximation implements Proposal {
  private final LikeliestPaths paths;
  private final Runnable cancellationCheck;
  private @Nullable BiasedRates table;
  private double horizon = Double.NaN;
  private int state;

  ZeroVarianceApproximation(LikeliestPaths paths, Runnable cancellationCheck) {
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
  public void bias(Step step, double[] biased) {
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
  public void taken(Step step, int index) {
    boolean isKnown = state >= 0 && index >= 0 && table().of(state).length > 0;
    state = isKnown ? table().successor(state, index) : -1;
  }

  @Override
  public double discount() {
    return table().discount;
  }

  private BiasedRates table() {
    return Objects.requireNonNull(table);
  }
}
