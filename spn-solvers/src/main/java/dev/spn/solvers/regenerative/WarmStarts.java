package dev.spn.solvers.regenerative;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.iterative.IterativeStationary;
import dev.spn.solvers.solver.IterativeSolver;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Lets each iterative solution of the measures start from the one before, whose chains had the same
 * edges and nearly the same rates. The first starts from nothing, so that it finds out how slowly
 * the chains mix, and the others take that over.
 *
 * <p>A chain that mixes slowly always starts from nothing. There, changes of the rates that are too
 * small to show in a residual can add up over a barrier, and a warm start would stop at the old
 * answer.
 */
final class WarmStarts {
  /** The vectors of the last solution, in the order in which their chains were posed. */
  private Deque<StationaryVector> vectors = new ArrayDeque<>();

  /** The solver to use for one solution of the measures. */
  StationarySolver next(StationarySolver solver) {
    Deque<StationaryVector> guesses = vectors;
    vectors = new ArrayDeque<>();
    return solver instanceof IterativeSolver ? new Started(solver, guesses, vectors) : solver;
  }

  private record Started(
      StationarySolver solver, Deque<StationaryVector> guesses, Deque<StationaryVector> results)
      implements StationarySolver {
    @Override
    public String name() {
      return solver.name();
    }

    @Override
    public String description() {
      return solver.description();
    }

    @Override
    public Offer assess(Generator chain, Context context) {
      return solver.assess(chain, context);
    }

    @Override
    public StationaryVector stationary(Generator chain, Context context) {
      StationaryVector vector = solver.stationary(chain, context);
      StationaryVector guess = guesses.poll();
      if (guess instanceof IterativeStationary earlier && earlier.mixesQuickly()) {
        vector.startFrom(guess);
      }
      results.add(vector);
      return vector;
    }
  }
}
