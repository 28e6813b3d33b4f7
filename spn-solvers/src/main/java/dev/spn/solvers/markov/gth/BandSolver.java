package dev.spn.solvers.markov.gth;

import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Solves linear systems with M, which is -Q without the row and the column of one state that every
 * other can reach. It factors by {@link GthElimination}, in the given order of the states or by
 * levels, whichever is the cheaper.
 */
public final class BandSolver {
  private final int[] position;
  private final GthFactors factors;

  /** The order of elimination, with the excluded state as number 0, and its cost. */
  public static final class Plan {
    private final int[] position;
    private final Envelope envelope;

    /** For a chain, and any other with the same pattern of rates. */
    public Plan(Generator chain, int excluded) {
      int[] plain = new int[chain.size()];
      Arrays.setAll(plain, state -> state == excluded ? 0 : state < excluded ? state + 1 : state);
      Envelope ofPlain = new Envelope(SparseGenerator.renumbered(chain, plain));
      int[] levelOrder = LevelOrdering.around(chain, excluded).positions();
      Envelope ofLevels = new Envelope(SparseGenerator.renumbered(chain, levelOrder));
      boolean byLevels = ofLevels.operations() < ofPlain.operations();
      position = byLevels ? levelOrder : plain;
      envelope = byLevels ? ofLevels : ofPlain;
    }

    /** The band in that order. */
    public Envelope envelope() {
      return envelope;
    }

    /** Whether the factors fit in the memory, and take no more operations than this. */
    public boolean isWithin(double operations) {
      return envelope.operations() <= operations && Memory.hasRoomFor(envelope.bytes());
    }
  }

  /** Factors the chain. */
  public BandSolver(Generator chain, Plan plan, Cancellation cancellation) {
    position = plan.position;
    factors =
        GthElimination.factor(
            SparseGenerator.renumbered(chain, position), done -> cancellation.check());
  }

  /** The x of xM = b, which is 0 for the state that is left out. */
  public double[] solveRow(double[] b) {
    return solve(b, factors::solveRow);
  }

  /** The h of Mh = r, which is 0 for the state that is left out. */
  public double[] solveColumn(double[] r) {
    return solve(r, factors::solveColumn);
  }

  private double[] solve(double[] right, Consumer<double[]> inPlace) {
    double[] ordered = new double[right.length];
    for (int state = 0; state < right.length; state++) {
      ordered[position[state]] = right[state];
    }
    inPlace.accept(ordered);
    double[] solution = new double[right.length];
    Arrays.setAll(solution, state -> ordered[position[state]]);
    return solution;
  }
}
