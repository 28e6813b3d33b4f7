package dev.spn.solvers.stationary;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.GthElimination;
import org.jspecify.annotations.Nullable;

/** The distribution from GTH elimination, whose error is rounding alone. */
public final class DirectStationary implements Stationary {
  private final double[] probabilities;
  private final double relativeError;

  /** Solves the chain. */
  public DirectStationary(Generator chain, Context context) {
    probabilities =
        GthElimination.solve(
            chain,
            done -> {
              context.service(Cancellation.class).check();
              context
                  .service(Progress.class)
                  .report(() -> "eliminating states: " + (int) (100 * done) + "%");
            });
    // Each state on the way can add a few roundings, and on a line of states they need not cancel.
    relativeError = 2.0 * (chain.size() + 16) * Math.ulp(1.0);
  }

  @Override
  public boolean refine(double @Nullable [] importance, double target) {
    return false;
  }

  @Override
  public int size() {
    return probabilities.length;
  }

  @Override
  public double probability(int state) {
    return probabilities[state];
  }

  @Override
  public double error(int state) {
    return relativeError * probabilities[state];
  }
}
