package dev.spn.cpn.bdd;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The exact probability of the top event, and the importance of each basic event: Birnbaum,
 * criticality, Fussell-Vesely, risk achievement worth (RAW) and risk reduction worth (RRW). All but
 * Fussell-Vesely come from one pass down the BDD. Near-equal probabilities are never subtracted, so
 * small values keep their relative accuracy.
 */
public final class ImportanceMeasures {
  /**
   * The Fussell-Vesely measure builds temporary nodes for each event. They are dropped once there
   * are this many.
   */
  private static final int MAX_GARBAGE = 1 << 20;

  /**
   * Two probabilities whose relative difference is below this are not subtracted. Their diagrams
   * are expanded until they differ by more.
   */
  private static final double CLOSE = 1e-4;

  private final FaultTreeBdd top;
  private final ZbddMinimalCutSets cutSets;
  private final NodeTable nodes;
  private final double[] eventProbabilities;
  private final Map<Long, Double> differences = new HashMap<>();
  private double[] probabilities = {0, 1};
  private int known = 2;

  /** Takes the probability of each event, indexed by its number in the tree. */
  public ImportanceMeasures(FaultTreeBdd top, ZbddMinimalCutSets cutSets, List<Double> byEvent) {
    this.top = top;
    this.cutSets = cutSets;
    nodes = top.nodes;
    eventProbabilities = top.events.stream().mapToDouble(byEvent::get).toArray();
  }

  /** The probability of the top event. */
  public double probability() {
    return probability(top.root);
  }

  /** The measures of each event that the tree uses, as JSON would hold them. */
  public Map<String, Object> byEvent(List<String> names, Context context) {
    double total = probability();
    double[] reach = new double[top.root + 1];
    reach[top.root] = 1;
    double[] birnbaum = new double[eventProbabilities.length];
    double[] ifFailed = new double[eventProbabilities.length];
    double[] ifWorking = new double[eventProbabilities.length];
    double[] skipping = new double[2 * eventProbabilities.length];
    addToSkippedLevels(skipping, -1, top.root, 1);
    BitSet live = new BitSet();
    live.set(top.root);
    for (int node = top.root; node > 1; node = live.previousSetBit(node - 1)) {
      int level = nodes.level(node);
      ifFailed[level] += reach[node] * probability(nodes.high(node));
      ifWorking[level] += reach[node] * probability(nodes.low(node));
      addToSkippedLevels(
          skipping, level, nodes.high(node), reach[node] * eventProbabilities[level]);
      addToSkippedLevels(
          skipping, level, nodes.low(node), reach[node] * (1 - eventProbabilities[level]));
      live.set(nodes.low(node));
      live.set(nodes.high(node));
      reach[nodes.low(node)] += reach[node] * (1 - eventProbabilities[level]);
      reach[nodes.high(node)] += reach[node] * eventProbabilities[level];
      birnbaum[level] += reach[node] * difference(nodes.high(node), nodes.low(node));
    }

    double[] inCutSets = inCutSets(context);
    Map<Integer, Map<String, Object>> rows = new TreeMap<>();
    for (int level = 0; level < eventProbabilities.length; level++) {
      Map<String, Object> row = new LinkedHashMap<>();
      row.put("probability", eventProbabilities[level]);
      row.put("birnbaum", birnbaum[level]);
      row.put("criticality", birnbaum[level] * eventProbabilities[level] / total);
      if (!Double.isNaN(inCutSets[level])) {
        row.put("fussellVesely", inCutSets[level] / total);
      }
      double regardless = 0;
      for (int range = eventProbabilities.length + level; range > 0; range /= 2) {
        regardless += skipping[range];
      }
      row.put("raw", (regardless + ifFailed[level]) / total);
      row.put("rrw", total / (regardless + ifWorking[level]));
      rows.put(top.events.get(level), row);
    }
    Map<String, Object> byName = new LinkedHashMap<>();
    rows.forEach((event, row) -> byName.put(names.get(event), row));
    return byName;
  }

  /**
   * An edge that skips levels contributes to the top probability whatever the events of those
   * levels do. This adds its contribution to all of them, in a segment tree.
   */
  private void addToSkippedLevels(double[] ranges, int from, int node, double reach) {
    double share = reach * probability(node);
    int end = eventProbabilities.length + Math.min(eventProbabilities.length, nodes.level(node));
    for (int start = eventProbabilities.length + from + 1; start < end; start /= 2, end /= 2) {
      if (start % 2 == 1) {
        ranges[start++] += share;
      }
      if (end % 2 == 1) {
        ranges[--end] += share;
      }
    }
  }

  private double difference(int a, int b) {
    nodes.checkCancelled();
    double plain = probability(a) - probability(b);
    if (a == b || Math.abs(plain) >= CLOSE * Math.max(probability(a), probability(b))) {
      return plain;
    }
    long key = (long) a * nodes.size() + b;
    Double result = differences.get(key);
    if (result == null) {
      int level = Math.min(nodes.level(a), nodes.level(b));
      result =
          eventProbabilities[level] * difference(nodes.high(a, level), nodes.high(b, level))
              + (1 - eventProbabilities[level])
                  * difference(nodes.low(a, level), nodes.low(b, level));
      differences.put(key, result);
    }
    return result;
  }

  /**
   * The numerators of Fussell-Vesely: for each level, the probability that a cut set with its event
   * has failed and the top event occurs. In a non-coherent tree the first does not imply the
   * second.
   */
  private double[] inCutSets(Context context) {
    double[] result = new double[eventProbabilities.length];
    Arrays.fill(result, Double.NaN);
    boolean coherent = top.isCoherent();
    int[] unions = new int[cutSets.root + 1];
    try {
      union(cutSets.root, unions);
      int base = nodes.size();
      int[] holding = new int[unions.length];
      for (int level = 0; level < eventProbabilities.length; level++) {
        Arrays.fill(holding, NodeTable.MISS);
        int union = unionHolding(cutSets.root, level, unions, holding);
        result[level] =
            coherent
                ? eventProbabilities[level] * probability(union)
                : probability(top.and(top.and(union, nodes.bddNode(level, 0, 1)), top.root));
        if (nodes.size() - base > MAX_GARBAGE) {
          nodes.truncate(base);
          known = Math.min(known, base);
        }
      }
    } catch (AnalysisException e) {
      if (e.reason() != AnalysisException.Reason.TOO_LARGE) {
        throw e;
      }
      context.warn("some events have no Fussell-Vesely importance: " + e.problem());
    }
    return result;
  }

  /** The BDD for "some set of this family has failed". */
  private int union(int family, int[] unions) {
    if (family > 1 && unions[family] == 0) {
      int without = union(nodes.low(family), unions);
      unions[family] =
          nodes.bddNode(
              nodes.level(family), without, top.or(without, union(nodes.high(family), unions)));
    }
    return family > 1 ? unions[family] : family;
  }

  /**
   * The BDD for "some set of this family that holds the event of this level has failed", given that
   * this event has.
   */
  private int unionHolding(int family, int level, int[] unions, int[] holding) {
    if (nodes.level(family) >= level) {
      return nodes.level(family) == level ? union(nodes.high(family), unions) : 0;
    }
    nodes.checkCancelled();
    if (holding[family] == NodeTable.MISS) {
      int without = unionHolding(nodes.low(family), level, unions, holding);
      holding[family] =
          nodes.bddNode(
              nodes.level(family),
              without,
              top.or(without, unionHolding(nodes.high(family), level, unions, holding)));
    }
    return holding[family];
  }

  private double probability(int node) {
    if (node >= probabilities.length) {
      probabilities = Arrays.copyOf(probabilities, Math.max(node + 1, 2 * probabilities.length));
    }
    for (; known <= node; known++) {
      double eventProbability = eventProbabilities[nodes.level(known)];
      probabilities[known] =
          eventProbability * probabilities[nodes.high(known)]
              + (1 - eventProbability) * probabilities[nodes.low(known)];
    }
    return probabilities[node];
  }
}
