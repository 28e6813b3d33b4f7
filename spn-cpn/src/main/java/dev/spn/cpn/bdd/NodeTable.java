package dev.spn.cpn.bdd;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import java.util.Arrays;
import java.util.Locale;

/**
 * The unique table and the operation cache that a BDD and its zero-suppressed BDDs share. Nodes 0
 * and 1 are the terminals, and every other node has a higher number than its children.
 */
final class NodeTable {
  static final int MISS = -1;
  static final int TERMINAL = Integer.MAX_VALUE;

  private static final int BYTES_PER_NODE = 100;

  private final Cancellation cancellation;
  private int[] cells = new int[3 << 12];
  private int[] uniqueTable = new int[2 << 12];
  private int[] cache = new int[4 << 17];
  private int size = 2;
  private int steps;

  NodeTable(Cancellation cancellation) {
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

  /**
   * The negative cofactor of a BDD: the event of this level works. The level must not be below the
   * node's.
   */
  int low(int node, int level) {
    return cells[3 * node] == level ? cells[3 * node + 1] : node;
  }

  /** The positive cofactor: the event of this level has failed. */
  int high(int node, int level) {
    return cells[3 * node] == level ? cells[3 * node + 2] : node;
  }

  /** Finds or makes a BDD node; one with equal children is skipped. */
  int bddNode(int level, int low, int high) {
    return low == high ? low : node(level, low, high);
  }

  /** Finds or makes a ZBDD node; one whose high child is the empty family is skipped. */
  int zbddNode(int level, int without, int with) {
    return with == 0 ? without : node(level, without, with);
  }

  /**
   * The cached result of an operation, or {@link #MISS}. A binary operation is identified by a
   * negative code, and the ternary one by its third operand.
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

  /** Drops all but the first {@code kept} nodes, and clears the cache. */
  void truncate(int kept) {
    size = kept;
    Arrays.fill(cache, 0);
    rehash(uniqueTable.length);
  }

  /** Counts a step of any walk over the nodes, and now and then checks for cancellation. */
  void checkCancelled() {
    if ((++steps & 0x3fff) == 0) {
      cancellation.check();
    }
  }

  private int node(int level, int low, int high) {
    checkCancelled();
    int at = hash(level, low, high, uniqueTable.length);
    for (int node = uniqueTable[at];
        node != 0;
        at = (at + 1) & (uniqueTable.length - 1), node = uniqueTable[at]) {
      if (level(node) == level && low(node) == low && high(node) == high) {
        return node;
      }
    }
    uniqueTable[at] = size;
    cells[3 * size] = level;
    cells[3 * size + 1] = low;
    cells[3 * size + 2] = high;
    if (3 * ++size == cells.length) {
      grow();
    }
    return size - 1;
  }

  private void grow() {
    if (2L * size * BYTES_PER_NODE > Runtime.getRuntime().maxMemory() || size >= 1 << 27) {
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
    rehash(2 * uniqueTable.length);
  }

  private void rehash(int slots) {
    uniqueTable = new int[slots];
    for (int node = 2; node < size; node++) {
      int at = hash(level(node), low(node), high(node), slots);
      while (uniqueTable[at] != 0) {
        at = (at + 1) & (slots - 1);
      }
      uniqueTable[at] = node;
    }
  }

  private static int hash(int a, int b, int c, int slots) {
    return (int)
            ((a * 0x9e3779b97f4a7c15L + b * 0xbf58476d1ce4e5b9L + c * 0x94d049bb133111ebL) >>> 34)
        & (slots - 1);
  }
}
