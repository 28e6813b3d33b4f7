package dev.spn.cpn.bdd;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The minimal cut sets of a fault tree, as a zero-suppressed BDD, by Rauzy's algorithm (Reliability
 * Engineering and System Safety 40, 1993). A cut set is a set of events that causes the top event
 * when they alone have failed. The cost follows the sizes of the diagrams, not the number of sets.
 */
public final class ZbddMinimalCutSets {
  private static final int WITHOUT = -4;

  final int root;

  private final FaultTreeBdd top;
  private final NodeTable nodes;
  private final Map<Integer, BitSet> orders = new HashMap<>();

  /** Computes all minimal cut sets from the BDD of the top event. */
  public ZbddMinimalCutSets(FaultTreeBdd top) {
    this.top = top;
    nodes = top.nodes;
    root = minimalSolutions(top.root, new int[nodes.size()]);
  }

  private ZbddMinimalCutSets(FaultTreeBdd top, int root) {
    this.top = top;
    this.root = root;
    nodes = top.nodes;
  }

  /** The cut sets of at most {@code order} events. */
  public ZbddMinimalCutSets upTo(int order) {
    return order >= top.events.size()
        ? this
        : new ZbddMinimalCutSets(top, upTo(root, order, new HashMap<>()));
  }

  /** How many there are. */
  public BigInteger count() {
    return count(root, new BigInteger[Math.max(2, root + 1)]);
  }

  /**
   * Lists at most {@code most} of the smallest cut sets, each as its events' numbers. They are
   * sorted by size, and then lexicographically.
   */
  public List<int[]> smallest(int most) {
    List<int[]> sets = new ArrayList<>();
    orders(root).stream().forEach(order -> list(root, new int[order], order, most, sets));
    sets.sort(Comparator.<int[]>comparingInt(set -> set.length).thenComparing(Arrays::compare));
    return sets;
  }

  private int minimalSolutions(int node, int[] known) {
    if (node > 1 && known[node] == 0) {
      int without = minimalSolutions(nodes.low(node), known);
      known[node] =
          nodes.zbddNode(
              nodes.level(node),
              without,
              without(minimalSolutions(nodes.high(node), known), without));
    }
    return node > 1 ? known[node] : node;
  }

  /**
   * Rauzy's "without": the sets of {@code family} that contain no set of {@code others}, which must
   * be minimal.
   */
  private int without(int family, int others) {
    if (family == 0 || others == 1 || family == others) {
      return 0;
    }
    if (others == 0 || family == 1) {
      return family;
    }
    int known = nodes.cached(WITHOUT, family, others);
    if (known != NodeTable.MISS) {
      return known;
    }
    int level = nodes.level(family);
    int result;
    if (level > nodes.level(others)) {
      result = without(family, nodes.low(others));
    } else if (level < nodes.level(others)) {
      result =
          nodes.zbddNode(
              level, without(nodes.low(family), others), without(nodes.high(family), others));
    } else {
      int with = without(without(nodes.high(family), nodes.high(others)), nodes.low(others));
      result = nodes.zbddNode(level, without(nodes.low(family), nodes.low(others)), with);
    }
    return nodes.remember(WITHOUT, family, others, result);
  }

  private int upTo(int node, int order, Map<Long, Integer> known) {
    if (order < 0 || node <= 1) {
      return order < 0 ? 0 : node;
    }
    long key = (long) order << 32 | node;
    Integer result = known.get(key);
    if (result == null) {
      result =
          nodes.zbddNode(
              nodes.level(node),
              upTo(nodes.low(node), order, known),
              upTo(nodes.high(node), order - 1, known));
      known.put(key, result);
    }
    return result;
  }

  private BigInteger count(int node, BigInteger[] known) {
    nodes.checkCancelled();
    if (known[node] == null) {
      known[node] =
          node <= 1
              ? BigInteger.valueOf(node)
              : count(nodes.low(node), known).add(count(nodes.high(node), known));
    }
    return known[node];
  }

  /** The sizes of a family's sets. */
  private BitSet orders(int node) {
    nodes.checkCancelled();
    BitSet sizes = orders.get(node);
    if (sizes == null) {
      sizes =
          node <= 1 ? BitSet.valueOf(new long[] {node}) : (BitSet) orders(nodes.low(node)).clone();
      BitSet with = node <= 1 ? new BitSet() : orders(nodes.high(node));
      for (int size = with.nextSetBit(0); size >= 0; size = with.nextSetBit(size + 1)) {
        sizes.set(size + 1);
      }
      orders.put(node, sizes);
    }
    return sizes;
  }

  private void list(int node, int[] set, int left, int most, List<int[]> sets) {
    if (sets.size() >= most || !orders(node).get(left)) {
      return;
    }
    if (left == 0) {
      sets.add(IntStream.of(set).sorted().toArray());
      return;
    }
    set[left - 1] = top.events.get(nodes.level(node));
    list(nodes.high(node), set, left - 1, most, sets);
    list(nodes.low(node), set, left, most, sets);
  }
}
