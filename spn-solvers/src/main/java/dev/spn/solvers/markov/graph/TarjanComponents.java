package dev.spn.solvers.markov.graph;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;

/**
 * The strongly connected components of a chain, by Tarjan's algorithm (SIAM J. Computing 1, 1972)
 * with an explicit stack. They are numbered so that no rate leads to a lower number. O(entries).
 */
public final class TarjanComponents {
  private static final int OPEN = -1;

  private final Generator chain;
  private final int[] component;
  private int count;

  /** Finds them. */
  public TarjanComponents(Generator chain) {
    int size = chain.size();
    Memory.require(24.0 * size, "finding the closed classes", AnalysisException.Reason.TOO_LARGE);
    this.chain = chain;
    this.component = new int[size];
    Arrays.fill(component, OPEN);
    Search search = new Search(size);
    for (int root = 0; root < size; root++) {
      if (component[root] == OPEN) {
        search.from(root);
      }
    }
  }

  /** How many there are. */
  public int count() {
    return count;
  }

  /** The component of a state. */
  public int of(int state) {
    return component[state];
  }

  /** The depth-first search, which walks the rates backward. */
  private final class Search {
    private final int[] order;
    private final int[] lowest;
    private final int[] nextEntry;
    private final int[] path;
    private final int[] unassigned;
    private int visited;
    private int depth;
    private int waiting;

    Search(int size) {
      order = new int[size];
      lowest = new int[size];
      nextEntry = new int[size];
      path = new int[size];
      unassigned = new int[size];
    }

    void from(int root) {
      enter(root);
      while (depth > 0) {
        int state = path[depth - 1];
        Generator.Columns columns = chain.columns(state);
        if (nextEntry[state] == columns.end(state)) {
          leave(state);
          continue;
        }
        int source = columns.source(nextEntry[state]++);
        if (order[source] == 0) {
          enter(source);
        } else if (component[source] == OPEN) {
          lowest[state] = Math.min(lowest[state], order[source]);
        }
      }
    }

    private void enter(int state) {
      order[state] = ++visited;
      lowest[state] = visited;
      nextEntry[state] = chain.columns(state).begin(state);
      path[depth++] = state;
      unassigned[waiting++] = state;
    }

    private void leave(int state) {
      if (--depth > 0) {
        lowest[path[depth - 1]] = Math.min(lowest[path[depth - 1]], lowest[state]);
      }
      if (lowest[state] == order[state]) {
        do {
          component[unassigned[--waiting]] = count;
        } while (unassigned[waiting] != state);
        count++;
      }
    }
  }
}
