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
  private static final int UNASSIGNED = -1;

  private final Generator chain;
  private final int[] component;
  private int count;

  /** Finds the components of a chain. */
  public TarjanComponents(Generator chain) {
    int size = chain.size();
    Memory.require(24.0 * size, "finding the closed classes", AnalysisException.Reason.TOO_LARGE);
    this.chain = chain;
    this.component = new int[size];
    Arrays.fill(component, UNASSIGNED);
    Search search = new Search(size);
    for (int root = 0; root < size; root++) {
      if (component[root] == UNASSIGNED) {
        search.from(root);
      }
    }
  }

  /** The number of components. */
  public int count() {
    return count;
  }

  /** The component of a state. */
  public int of(int state) {
    return component[state];
  }

  /** The depth-first search, which walks the rates backward. */
  private final class Search {
    private final int[] preorder;
    private final int[] lowLink;
    private final int[] nextEntry;
    private final int[] path;
    private final int[] stack;
    private int visited;
    private int depth;
    private int stackSize;

    Search(int size) {
      preorder = new int[size];
      lowLink = new int[size];
      nextEntry = new int[size];
      path = new int[size];
      stack = new int[size];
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
        if (preorder[source] == 0) {
          enter(source);
        } else if (component[source] == UNASSIGNED) {
          lowLink[state] = Math.min(lowLink[state], preorder[source]);
        }
      }
    }

    private void enter(int state) {
      preorder[state] = ++visited;
      lowLink[state] = visited;
      nextEntry[state] = chain.columns(state).begin(state);
      path[depth++] = state;
      stack[stackSize++] = state;
    }

    private void leave(int state) {
      if (--depth > 0) {
        lowLink[path[depth - 1]] = Math.min(lowLink[path[depth - 1]], lowLink[state]);
      }
      if (lowLink[state] == preorder[state]) {
        do {
          component[stack[--stackSize]] = count;
        } while (stack[stackSize] != state);
        count++;
      }
    }
  }
}
