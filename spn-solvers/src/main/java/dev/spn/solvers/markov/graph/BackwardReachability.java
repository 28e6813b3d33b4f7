package dev.spn.solvers.markov.graph;

import dev.spn.api.statespace.Generator;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The states that can reach a target through allowed ones. The search reads the columns in order,
 * down from the target and then up from the first, and goes back only for what those passes miss.
 */
public final class BackwardReachability {
  private static final byte UNSEEN = 0;
  private static final byte BARRED = 1;
  private static final byte SEEN = 2;
  private static final byte DONE = 3;

  private final Generator chain;
  private final byte[] marks;
  private int[] behind = new int[16];
  private int waiting;

  /** Searches, in O(entries). */
  public BackwardReachability(Generator chain, int target, IntPredicate allowed) {
    this.chain = chain;
    marks = new byte[chain.size()];
    for (int state = 0; state < marks.length; state++) {
      marks[state] = state == target || allowed.test(state) ? UNSEEN : BARRED;
    }
    marks[target] = SEEN;
    for (int state = target; state >= 0; state--) {
      visit(state, 0);
    }
    for (int cursor = 0; cursor < marks.length; cursor++) {
      visit(cursor, cursor);
      while (waiting > 0) {
        visit(behind[--waiting], cursor);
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
          behind = waiting < behind.length ? behind : Arrays.copyOf(behind, 2 * waiting);
          behind[waiting++] = source;
        }
      }
    }
  }

  /** Whether a state is one of them. */
  public boolean contains(int state) {
    return marks[state] == DONE;
  }
}
