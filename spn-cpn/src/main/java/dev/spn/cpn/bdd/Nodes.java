package dev.spn.cpn.bdd;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import java.util.Arrays;
import java.util.Locale;

/**
 * The nodes of both kinds of diagram, each stored once, with a cache of operations on them. Nodes 0
 * and 1 are the terminals, and every other comes after its children.
 */
final class Nodes {
  static final int MISS = -1;
  static final int TERMINAL = Integer.MAX_VALUE;

  private static final int BYTES_A_NODE = 100;

  private final Cancellation cancellation;
  private int[] cells = new int[3 << 12];
  private int[] table = new int[2 << 12];
  private int[] cache = new int[4 << 17];
  private int size = 2;
  private int steps;

  Nodes(Cancellation cancellation) {
    this.cancellation = cancellation;
    cells[0] = TERMINAL;
    cells[3] = TERMINAL;
  }

  int size() {
    return size;
  }

  int level(int node) {
    return cells[3 * node];
  }

  int low(int node) {
    return cells[3 * node + 1];
  }

  int high(int node) {
    return cells[3 * node + 2];
  }

  /** A binary diagram with the event of a level at or above it working. */
  int low(int node, int level) {
    return cells[3 * node] == level ? cells[3 * node + 1] : node;
  }

  /** The same with that event failed. */
  int high(int node, int level) {
    return cells[3 * node] == level ? cells[3 * node + 2] : node;
  }

  /** A node of a binary diagram. */
  int decision(int level, int low, int high) {
    return low == high ? low : node(level, low, high);
  }

  /** A node of a zero-suppressed diagram. */
  int family(int level, int without, int with) {
    return with == 0 ? without : node(level, without, with);
  }

  /**
   * An operation's result, or {@link #MISS}. An operation of two has a negative number, and one of
   * three its third node.
   */
  int cached(int operation, int a, int b) {
    checkCancelled();
    int at = hash(operation, a, b, cache.length) & ~3;
    return cache[at] == operation && cache[at + 1] == a && cache[at + 2] == b
        ? cache[at + 3]
        : MISS;
  }

  int remember(int operation, int a, int b, int result) {
    int at = hash(operation, a, b, cache.length) & ~3;
    cache[at] = operation;
    cache[at + 1] = a;
    cache[at + 2] = b;
    cache[at + 3] = result;
    return result;
  }

  /** Forgets all but the first nodes. */
  void truncate(int kept) {
    size = kept;
    Arrays.fill(cache, 0);
    rehash(table.length);
  }

  /** Counts a step of any walk over the nodes, and now and then checks for cancellation. */
  void checkCancelled() {
    if ((++steps & 0x3fff) == 0) {
      cancellation.check();
    }
  }

  private int node(int level, int low, int high) {
    checkCancelled();
    int at = hash(level, low, high, table.length);
    for (int node = table[at]; node != 0; at = (at + 1) & (table.length - 1), node = table[at]) {
      if (level(node) == level && low(node) == low && high(node) == high) {
        return node;
      }
    }
    table[at] = size;
    cells[3 * size] = level;
    cells[3 * size + 1] = low;
    cells[3 * size + 2] = high;
    if (3 * ++size == cells.length) {
      grow();
    }
    return size - 1;
  }

  private void grow() {
    if (2L * size * BYTES_A_NODE > Runtime.getRuntime().maxMemory() || size >= 1 << 27) {
      throw new AnalysisException(
          AnalysisException.Reason.TOO_LARGE,
          String.format(
              Locale.ROOT,
              "the decision diagram has passed %,d nodes, and more do not fit in the memory that"
                  + " Java may use",
              size),
          "study the gates below the top one by one, or allow more memory, with -Xmx in"
              + " SPN_JAVA_OPTS");
    }
    cells = Arrays.copyOf(cells, 2 * cells.length);
    cache = cache.length < 4L * size ? new int[2 * cache.length] : cache;
    rehash(2 * table.length);
  }

  private void rehash(int slots) {
    table = new int[slots];
    for (int node = 2; node < size; node++) {
      int at = hash(level(node), low(node), high(node), slots);
      while (table[at] != 0) {
        at = (at + 1) & (slots - 1);
      }
      table[at] = node;
    }
  }

  private static int hash(int a, int b, int c, int slots) {
    return (int)
            ((a * 0x9e3779b97f4a7c15L + b * 0xbf58476d1ce4e5b9L + c * 0x94d049bb133111ebL) >>> 34)
        & (slots - 1);
  }
}
