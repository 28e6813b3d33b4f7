package dev.spn.solvers.markov.gth;

import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.Arrays;

/**
 * Stationary distribution of a block-tridiagonal chain by linear level reduction (Gaver, Jacobs and
 * Latouche, Advances in Applied Probability 16, 1984): the levels are eliminated from the last to
 * the first, each by GTH. For L levels of w states, it takes O(Lw³) time and O(Lw²) space.
 */
public final class LevelReduction {
  private LevelReduction() {}

  /** Solves an irreducible chain whose states fall into these levels. */
  public static GthStationary solve(Generator chain, LevelOrdering levels, Context context) {
    int[] position = levels.positions();
    double[] ordered =
        GthStationary.eliminate(SparseGenerator.renumbered(chain, position), context);
    double[] probabilities = new double[ordered.length];
    Arrays.setAll(probabilities, state -> ordered[position[state]]);
    return new GthStationary(probabilities);
  }
}
