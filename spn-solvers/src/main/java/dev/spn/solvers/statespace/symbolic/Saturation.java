package dev.spn.solvers.statespace.symbolic;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Counts reachable markings without listing them, by saturation (Ciardo, Lüttgen and Siminiceanu,
 * TACAS 2001) on a multi-valued decision diagram with a level for each place; level 0 is the root.
 * The cost follows the size of the diagram, which is small for a net of loosely coupled parts and
 * exponential for others, so the work has a budget.
 */
final class Saturation {

  /**
   * The two terminal nodes: the empty set, and the set that holds the empty suffix of a marking.
   */
  private static final int EMPTY = 0;

  private static final int ACCEPT = 1;

  /** The count is abandoned if a place holds more tokens than this. */
  static final int MAX_TOKENS = 1 << 12;

  /** For each node, its child for each number of tokens. */
  private final List<int[]> nodes = new ArrayList<>(List.of(new int[0], new int[0]));

  /** The unique table, which gives equal sets the same node, and the two operation caches. */
  private final Map<IntBuffer, Integer> uniqueTable = new HashMap<>();

  private final Map<Long, Integer> unionCache = new HashMap<>();
  private final Map<Long, Integer> firingCache = new HashMap<>();
  private final List<Event> events;
  private long budget;

  /**
   * A transition as the diagram sees it. For each level from its top to its bottom, it has the
   * range of tokens in which it is enabled, and the change that it makes.
   */
  static final class Event {
    final int top;
    final int[] least;
    final int[] most;
    final int[] change;

    Event(int top, int bottom) {
      this.top = top;
      least = new int[bottom - top + 1];
      most = new int[least.length];
      change = new int[least.length];
      Arrays.fill(most, Integer.MAX_VALUE);
    }
  }

  private static final class OverBudget extends RuntimeException {
    OverBudget() {
      super(null, null, false, false);
    }
  }

  private Saturation(List<Event> events, long budget) {
    this.events = events;
    this.budget = budget;
  }

  /**
   * The number of reachable markings, or empty if the budget runs out.
   *
   * @param initial the initial tokens by level
   * @param budget about the number of results that the operation caches may hold
   */
  static OptionalDouble count(int[] initial, List<Event> events, long budget) {
    Saturation diagram = new Saturation(events, budget);
    try {
      int node = ACCEPT;
      for (int level = initial.length - 1; level >= 0; level--) {
        node = diagram.saturate(level, diagram.uniteChild(new int[0], initial[level], node));
      }
      return OptionalDouble.of(diagram.paths(node));
    } catch (OverBudget e) {
      return OptionalDouble.empty();
    }
  }

  /**
   * The size of a node's set. Children have lower numbers than their parents, so one pass will do.
   */
  private double paths(int root) {
    double[] paths = new double[nodes.size()];
    paths[ACCEPT] = 1;
    for (int node = ACCEPT + 1; node <= root; node++) {
      for (int child : nodes.get(node)) {
        paths[node] += paths[child];
      }
    }
    return paths[root];
  }

  /** Fires the events whose top is this level until they find nothing new. */
  private int saturate(int level, int[] start) {
    int[] children = start;
    for (boolean grown = true; grown; ) {
      int[] before = children.clone();
      for (int event = 0; event < events.size(); event++) {
        if (events.get(event).top == level) {
          children = addFirings(event, level, children, children);
        }
      }
      grown = !Arrays.equals(before, children);
    }
    return node(children);
  }

  /**
   * Fires an event on the children {@code from}, and unites the results with {@code into}. It
   * visits the token counts in the direction of the change, so that firing in place converges in
   * few rounds.
   */
  private int[] addFirings(int index, int level, int[] from, int[] into) {
    Event event = events.get(index);
    int at = level - event.top;
    int least = event.least[at];
    int most = Math.min(event.most[at], from.length - 1);
    int[] children = into;
    for (int i = 0; i <= most - least; i++) {
      int tokens = event.change[at] < 0 ? most - i : least + i;
      if (from[tokens] != EMPTY) {
        boolean isLast = at == event.change.length - 1;
        int fired = isLast ? from[tokens] : fire(index, level + 1, from[tokens]);
        children =
            fired == EMPTY
                ? children
                : uniteChild(children, (long) tokens + event.change[at], fired);
      }
    }
    spend(1 + from.length / 32);
    return children;
  }

  /** The saturated image of a node under the part of an event from this level down. */
  private int fire(int event, int level, int node) {
    long key = key(node, event);
    Integer known = firingCache.get(key);
    if (known == null) {
      known = saturate(level, addFirings(event, level, nodes.get(node), new int[0]));
      firingCache.put(key, known);
    }
    return known;
  }

  /**
   * Unites a set with the child for a token count, and returns the children, in a longer array if
   * need be.
   */
  private int[] uniteChild(int[] children, long tokens, int set) {
    if (tokens > MAX_TOKENS) {
      throw new OverBudget();
    }
    int at = (int) tokens;
    int[] result = at < children.length ? children : Arrays.copyOf(children, at + 1);
    result[at] = union(result[at], set);
    return result;
  }

  private int union(int a, int b) {
    if (a == b || a == EMPTY || b == EMPTY) {
      return Math.max(a, b);
    }
    long key = key(Math.min(a, b), Math.max(a, b));
    Integer known = unionCache.get(key);
    if (known == null) {
      int[] others = nodes.get(b);
      int[] children = Arrays.copyOf(nodes.get(a), Math.max(nodes.get(a).length, others.length));
      for (int tokens = 0; tokens < others.length; tokens++) {
        children[tokens] = union(children[tokens], others[tokens]);
      }
      spend(1 + children.length / 16);
      known = node(children);
      unionCache.put(key, known);
    }
    return known;
  }

  private int node(int[] children) {
    Integer known =
        children.length == 0 ? Integer.valueOf(EMPTY) : uniqueTable.get(IntBuffer.wrap(children));
    if (known != null) {
      return known;
    }
    nodes.add(children);
    uniqueTable.put(IntBuffer.wrap(children), nodes.size() - 1);
    return nodes.size() - 1;
  }

  /** An odd multiplier keeps keys distinct, and their hashes apart. */
  private static long key(int first, int second) {
    return ((long) first << Integer.SIZE | second) * 0x9E3779B97F4A7C15L;
  }

  private void spend(int work) {
    budget -= work;
    if (budget < 0) {
      throw new OverBudget();
    }
  }
}
