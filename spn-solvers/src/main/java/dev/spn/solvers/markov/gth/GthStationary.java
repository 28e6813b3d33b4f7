package dev.spn.solvers.markov.gth;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.DirectStationary;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.Arrays;

/** The distribution from GTH elimination, whose error is rounding alone. */
public final class GthStationary extends DirectStationary {
  /** Solves the chain, in the order that its states have. */
  public GthStationary(Generator chain, Context context) {
    this(eliminate(chain, context));
  }

  private GthStationary(double[] probabilities) {
    super(probabilities, 0);
  }

  /**
   * Solves the chain level by level, from the last to the first: linear level reduction (Gaver,
   * Jacobs and Latouche, Advances in Applied Probability 16, 1984), with each block eliminated by
   * GTH. For L levels of w states, it takes O(Lw³) time and O(Lw²) space.
   */
  public static GthStationary byLevels(Generator chain, LevelOrdering levels, Context context) {
    int[] position = levels.positions();
    double[] ordered = eliminate(SparseGenerator.renumbered(chain, position), context);
    double[] probabilities = new double[ordered.length];
    Arrays.setAll(probabilities, state -> ordered[position[state]]);
    return new GthStationary(probabilities);
  }

  private static double[] eliminate(Generator chain, Context context) {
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
