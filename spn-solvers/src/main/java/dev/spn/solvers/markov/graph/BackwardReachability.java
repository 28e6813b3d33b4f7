package dev.spn.solvers.markov.graph;

import dev.spn.api.statespace.Generator;
import java.util.Arrays;
import java.util.function.IntPredicate;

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

  /** Searches, in O(entries). */
  public BackwardReachability(Generator chain, int target, IntPredicate allowed) {
    this.chain = chain;
    marks = new byte[chain.size()];
    for (int state = 0; state < marks.length; state++) {
      marks[state] = state == target || allowed.test(state) ? UNSEEN : FORBIDDEN;
    }
    marks[target] = SEEN;
    for (int state = target; state >= 0; state--) {
      visit(state, 0);
    }
    for (int cursor = 0; cursor < marks.length; cursor++) {
      visit(cursor, cursor);
      while (stackSize > 0) {
        visit(stack[--stackSize], cursor);
      }
    }
  }

  /** Whether every state can reach state 0. */
  public static boolean allReachFirst(Generator chain) {
    for (byte mark : new BackwardReachability(chain, 0, state -> true).marks) {
      if (mark != DONE) {
        return false;
      }
    }
    return true;
  }

  private void visit(int state, int cursor) {
    if (marks[state] != SEEN) {
      return;
    }
    marks[state] = DONE;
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
}
