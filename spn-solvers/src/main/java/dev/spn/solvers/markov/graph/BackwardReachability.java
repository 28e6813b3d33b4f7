package dev.spn.solvers.markov.graph;

import dev.spn.api.statespace.Generator;
import java.util.Arrays;

/**
 * The states that can reach a target through allowed ones. For the sake of the cache, the search
 * reads the columns in order, down from the target and then up from state 0. It keeps a stack only
 * for states that it finds after it has passed them.
 */
public final class BackwardReachability {
  private static final byte UNSEEN = 0;
  private static final byte FORBIDDEN = 1;
  private static final byte SEEN = 2;
  private static final byte DONE = 3;

  private final Generator chain;
  private final byte[] marks;
  private int[] stack = new int[16];
  private int stackSize;
  private int found;

  /** Searches, in O(entries). */
  public BackwardReachability(Generator chain, int target) {
    this(chain, target, new boolean[0]);
  }

  /** The same by paths that avoid some states. The target itself is never avoided. */
  public BackwardReachability(Generator chain, int target, boolean[] avoided) {
    this.chain = chain;
    marks = new byte[chain.size()];
    for (int state = 0; state < avoided.length; state++) {
      marks[state] = avoided[state] ? FORBIDDEN : UNSEEN;
    }
    marks[target] = SEEN;
    search(target);
  }

  private void search(int target) {
    for (int state = target; state >= 0; state--) {
      if (marks[state] == SEEN) {
        visit(state, 0);
      }
    }
    for (int cursor = 0; cursor < marks.length; cursor++) {
      if (marks[cursor] == SEEN) {
        visit(cursor, cursor);
        while (stackSize > 0) {
          visit(stack[--stackSize], cursor);
        }
      }
    }
  }

  /** Whether every state can reach state 0. */
  public static boolean allReachFirst(Generator chain) {
    return new BackwardReachability(chain, 0).found == chain.size();
  }

  private void visit(int state, int cursor) {
    marks[state] = DONE;
    found++;
    Generator.Columns columns = chain.columns(state);
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      int source = columns.source(entry);
      if (marks[source] == UNSEEN) {
        marks[source] = SEEN;
        if (source < cursor) {
          stack = stackSize < stack.length ? stack : Arrays.copyOf(stack, 2 * stackSize);
          stack[stackSize++] = source;
        }
      }
    }
  }

  /** Whether a state can reach the target. */
  public boolean contains(int state) {
    return marks[state] == DONE;
  }

  /** The states that cannot reach it, in ascending order. */
  public int[] others() {
    int[] others = new int[marks.length - found];
    for (int state = 0, count = 0; count < others.length; state++) {
      if (marks[state] != DONE) {
        others[count++] = state;
      }
    }
    return others;
  }
}
