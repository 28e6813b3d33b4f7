package dev.spn.solvers.markov.gth;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.BreadthFirstLevels;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.Arrays;

/**
 * An order of the states in which the generator is block tridiagonal: each rate stays within a
 * level or goes to the next one up or down. The levels are those of a breadth-first search along
 * the rates in both directions, from one end of the chain (George and Liu, ACM TOMS 5, 1979). One
 * state may be kept apart, as the first, and have rates to and from any level. O(entries).
 */
public final class LevelOrdering {

  /** For the state apart, that there is none; for a position, that it is not yet given. */
  private static final int NONE = -1;

  private final Generator chain;
  private final Generator reversed;
  private final int apart;
  private final int[] order;
  private final int[] position;
  private int levels;
  private int placed;
  private double operations;

  private LevelOrdering(Generator chain, Generator reversed, int apart) {
    this.chain = chain;
    this.reversed = reversed;
    this.apart = apart;
    order = new int[chain.size()];
    position = new int[chain.size()];
    // Each search starts where the one before ended, which finds a pseudo-peripheral state.
    search(apart == 0 && order.length > 1 ? 1 : 0);
    search(order[order.length - 1]);
    search(order[order.length - 1]);
  }

  /** The levels, with this state apart. */
  static LevelOrdering around(Generator chain, int apart) {
    return new LevelOrdering(chain, SparseGenerator.reversed(chain), apart);
  }

  /** The levels, with state 0 apart if it joins distant ones, as in a chain that restarts. */
  public static LevelOrdering of(Generator chain) {
    Generator reversed = SparseGenerator.reversed(chain);
    LevelOrdering whole = new LevelOrdering(chain, reversed, NONE);
    LevelOrdering around = new LevelOrdering(chain, reversed, 0);
    return around.levels > 1.5 * whole.levels ? around : whole;
  }

  /**
   * A quick, rough lower bound on the cost of elimination by levels. The states are numbered by a
   * breadth-first search, and there are at most twice as many levels as that search is deep.
   */
  public static double leastOperations(Generator chain) {
    int depth = BreadthFirstLevels.ends(chain).length;
    return chain.size() * Math.pow(chain.size() / (2.0 * depth), 2);
  }

  private void search(int start) {
    Arrays.fill(position, NONE);
    placed = 0;
    levels = 0;
    operations = 0;
    if (apart != NONE) {
      place(apart);
    }
    int done = placed;
    place(start);
    for (int unplaced = 0, before = 0; done < order.length; levels++) {
      while (placed == done) {
        place(unplaced++);
      }
      int width = placed - done;
      operations += width * Math.pow(1 + (before + width) / 2.0, 2);
      before = width;
      for (int end = placed; done < end; done++) {
        placeSources(reversed, order[done]);
        placeSources(chain, order[done]);
      }
    }
  }

  private void placeSources(Generator rates, int state) {
    Generator.Columns columns = rates.columns(state);
    for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
      place(columns.source(entry));
    }
  }

  private void place(int state) {
    if (position[state] == NONE) {
      position[state] = placed;
      order[placed++] = state;
    }
  }

  /** The new number of each state. */
  int[] positions() {
    return position;
  }

  /** About the multiplications and additions of an elimination in this order. */
  public double operations() {
    return operations;
  }
}
