package dev.spn.solvers.markov.graph;

import dev.spn.api.statespace.Generator;
import java.util.Arrays;

/**
 * The levels of the breadth-first search that numbered a chain's states, to within one level. They
 * are read off the search's path to the last state, which takes one column for each level. If the
 * states are numbered in another way, the levels are arbitrary ranges.
 */
public final class BreadthFirstLevels {
  private BreadthFirstLevels() {}

  /** The last state of each level, in ascending order. */
  public static int[] ends(Generator chain) {
    int[] path = new int[16];
    int length = 0;
    for (int state = chain.size() - 1; state >= 0; state = parent(chain, state)) {
      path = length < path.length ? path : Arrays.copyOf(path, 2 * length);
      path[length++] = state;
    }
    int[] ends = new int[length];
    for (int level = 0; level < length; level++) {
      ends[level] = path[length - 1 - level];
    }
    return ends;
  }

  /** The first predecessor of a state, or the state before it if none comes earlier. */
  private static int parent(Generator chain, int state) {
    Generator.Columns columns = chain.columns(state);
    int first = state - 1;
    for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
      first = Math.min(first, columns.source(entry));
    }
    return first;
  }
}
