package dev.spn.solvers.markov.gth;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.DirectStationary;

/** The distribution from GTH elimination, whose error is rounding alone. */
public final class GthStationary extends DirectStationary {
  /** Solves the chain, in the order that its states have. */
  public GthStationary(Generator chain, Context context) {
    this(eliminate(chain, context));
  }

  GthStationary(double[] probabilities) {
    super(probabilities, 0);
  }

  /** Eliminates with reports of progress and checks for cancellation. */
  static double[] eliminate(Generator chain, Context context) {
    return GthElimination.solve(
        chain,
        done -> {
          context.service(Cancellation.class).check();
          context
              .service(Progress.class)
              .report(() -> "eliminating states: " + (int) (100 * done) + "%");
        });
  }

  @Override
  public boolean isExact() {
    return true;
  }
}
