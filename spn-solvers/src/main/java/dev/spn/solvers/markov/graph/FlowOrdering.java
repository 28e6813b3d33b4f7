package dev.spn.solvers.markov.graph;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * Orders states so that most jumps lead forward. One sweep then carries probability along a whole
 * path of them. It is a topological sort of all but some {@link FeedbackArcs}, by depth-first
 * search through the predecessors, in O(entries). A jump that closes a cycle leads backward too.
 */
public final class FlowOrdering {
  private static final int UNVISITED = -1;

  /** A state that waits for its predecessors to be placed. */
  private static final int WAITING = -2;

  /**
   * A sweep out of the stored order takes two or three times as long, so an order is used only if
   * it leaves at most this share of the backward jumps, each counted by its probability.
   */
  private static final double MAX_BACKWARD_SHARE = 1.0 / 3;

  /** A smaller chain is swept too quickly for the order to matter. */
  private static final int MIN_SIZE = 2048;

  /** The levels and the order, beside the 40 that an iteration is yet to take. */
  private static final double BYTES_PER_STATE = 8 + 40;

  /** The search is not given up before the jumps that close cycles have this much probability. */
  private static final double MIN_CLOSING = 64;

  private final Generator chain;
  private final FeedbackArcs feedback;

  /** For a placed state, the length of the longest path to it; 0 for one that takes no part. */
  private final int[] levels;

  /** The states with a jump into them that does not bound their level. */
  private final BitSet leftOut = new BitSet();

  /** The states to visit, and the complements of those that wait. */
  private int[] stack = new int[16];

  private int stackSize;
  private int visited;

  /** The states as they are placed; empty if only their levels are wanted. */
  private int[] order = new int[0];

  private int placed;

  /** The summed probability of the jumps that have closed a cycle. */
  private double closing;

  private FlowOrdering(Generator chain, FeedbackArcs feedback) {
    this.chain = chain;
    this.feedback = feedback;
    levels = new int[chain.size()];
  }

  /** The given states along their likely jumps. Only the jumps between them count. */
  public static int[] of(Generator chain, int[] states) {
    FlowOrdering ordering =
        new FlowOrdering(chain, FeedbackArcs.of(chain, FeedbackArcs.Kind.UNLIKELY));
    for (int state : states) {
      ordering.levels[state] = UNVISITED;
    }
    ordering.order = new int[states.length];
    for (int root : states) {
      ordering.search(root, Double.MAX_VALUE);
    }
    return ordering.order;
  }

  /**
   * An order of all states in which only these arcs and a few others lead backward. There is none
   * unless those are far fewer than in the stored order, and mostly a sample or the start of the
   * search shows that.
   */
  public static Optional<LevelSchedule> forSweeps(Generator chain, FeedbackArcs.Kind kind) {
    if (chain.size() < MIN_SIZE) {
      return Optional.empty();
    }
    FeedbackArcs feedback = FeedbackArcs.of(chain, kind);
    double allowedClosing = feedback.slack(MAX_BACKWARD_SHARE);
    if (!(allowedClosing > 0) || !Memory.hasRoomFor(BYTES_PER_STATE * chain.size())) {
      return Optional.empty();
    }
    FlowOrdering ordering = new FlowOrdering(chain, feedback);
    Arrays.fill(ordering.levels, UNVISITED);
    for (int root = 0; root < chain.size(); root++) {
      if (ordering.levels[root] == UNVISITED && !ordering.search(root, allowedClosing)) {
        return Optional.empty();
      }
    }
    return Optional.of(new LevelSchedule(chain, ordering.levels, ordering.leftOut));
  }

  /** Places a state after its predecessors; false if too many cycles have been closed so far. */
  private boolean search(int root, double allowedClosing) {
    push(root);
    while (stackSize > 0 && closing <= MIN_CLOSING + allowedClosing * visited) {
      step();
    }
    return stackSize == 0;
  }

  /** Visits the state on top of the stack, or places it if it has waited for its predecessors. */
  private void step() {
    int item = stack[--stackSize];
    int state = item < 0 ? ~item : item;
    if (item >= 0 && levels[state] != UNVISITED) {
      return;
    }
    levels[state] = WAITING;
    push(~state);
    int pending = stackSize;
    int level = scan(state, item >= 0);
    if (stackSize == pending) {
      stackSize--;
      levels[state] = level;
      if (placed < order.length) {
        order[placed++] = state;
      }
    }
    visited += item >= 0 ? 1 : 0;
  }

  /** The level after a state's placed predecessors. The first scan also follows the others. */
  private int scan(int state, boolean isFirst) {
    Generator.Columns columns = chain.columns(state);
    int highest = 0;
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      int source = columns.source(entry);
      int level = levels[source];
      if (level > highest || (level < 0 && isFirst)) {
        double probability = columns.rate(entry) / chain.exitRate(source);
        boolean isFeedback = feedback.contains(source, state, probability);
        if (isFeedback || level == WAITING) {
          leftOut.set(state);
          closing += isFeedback ? 0 : probability;
        } else if (level == UNVISITED) {
          push(source);
        } else {
          highest = level;
        }
      }
    }
    return highest + 1;
  }

  private void push(int item) {
    if (stackSize == stack.length) {
      stack = Arrays.copyOf(stack, 2 * stackSize);
    }
    stack[stackSize++] = item;
  }
}
