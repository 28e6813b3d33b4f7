package dev.spn.solvers.statespace.symbolic;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Counts reachable markings without listing them, in a decision diagram with a level for each place
 * (Ciardo, Lüttgen and Siminiceanu, TACAS 2001). It is quick for a net of loosely joined parts and
 * hopeless for others, so it has a budget.
 */
final class Saturation {
  private static final int EMPTY = 0;
  private static final int ACCEPT = 1;

  /** It gives up on a place with more. */
  static final int MOST_TOKENS = 1 << 12;

  /** For each node, its child for each number of tokens. */
  private final List<int[]> nodes = new ArrayList<>(List.of(new int[0], new int[0]));

  private final Map<IntBuffer, Integer> unique = new HashMap<>();
  private final Map<Long, Integer> unions = new HashMap<>();
  private final Map<Long, Integer> firings = new HashMap<>();
  private final List<Event> events;
  private long budget;

  /** For each level from its top to its bottom, the tokens that a transition needs and adds. */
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

  /** The count, unless it takes more than so many results of operations. */
  static OptionalDouble count(int[] initial, List<Event> events, long budget) {
    Saturation diagram = new Saturation(events, budget);
    try {
      int node = ACCEPT;
      for (int level = initial.length - 1; level >= 0; level--) {
        node = diagram.saturate(level, diagram.with(new int[0], initial[level], node));
      }
      return OptionalDouble.of(diagram.paths(node));
    } catch (OverBudget e) {
      return OptionalDouble.empty();
    }
  }

  /** Children are made before their parents. */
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

  /** It goes the way that the tokens change, so that firing in place needs few rounds. */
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
            fired == EMPTY ? children : with(children, (long) tokens + event.change[at], fired);
      }
    }
    spend(1 + from.length / 32);
    return children;
  }

  private int fire(int event, int level, int node) {
    long key = key(node, event);
    Integer known = firings.get(key);
    if (known == null) {
      known = saturate(level, addFirings(event, level, nodes.get(node), new int[0]));
      firings.put(key, known);
    }
    return known;
  }

  /** Adds a set to the child for so many tokens, in a longer array if need be. */
  private int[] with(int[] children, long tokens, int set) {
    if (tokens > MOST_TOKENS) {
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
    Integer known = unions.get(key);
    if (known == null) {
      int[] others = nodes.get(b);
      int[] children = Arrays.copyOf(nodes.get(a), Math.max(nodes.get(a).length, others.length));
      for (int tokens = 0; tokens < others.length; tokens++) {
        children[tokens] = union(children[tokens], others[tokens]);
      }
      spend(1 + children.length / 16);
      known = node(children);
      unions.put(key, known);
    }
    return known;
  }

  private int node(int[] children) {
    Integer known =
        children.length == 0 ? Integer.valueOf(EMPTY) : unique.get(IntBuffer.wrap(children));
    if (known != null) {
      return known;
    }
    nodes.add(children);
    unique.put(IntBuffer.wrap(children), nodes.size() - 1);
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
