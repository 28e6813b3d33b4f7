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
 * The exact probability of the top event, and how each event bears on it. Small values keep their
 * digits.
 */
public final class Importance {
  /** Nodes that served one event are dropped once there are so many. */
  private static final int MOST_GARBAGE = 1 << 20;

  /**
   * Probabilities closer than this share are not subtracted, but followed down to where they
   * differ.
   */
  private static final double CLOSE = 1e-4;

  private final TopEvent top;
  private final CutSets cutSets;
  private final Nodes nodes;
  private final double[] chances;
  private final Map<Long, Double> differences = new HashMap<>();
  private double[] probabilities = {0, 1};
  private int known = 2;

  /** The events have these probabilities, by their numbers. */
  public Importance(TopEvent top, CutSets cutSets, List<Double> byEvent) {
    this.top = top;
    this.cutSets = cutSets;
    nodes = top.nodes;
    chances = top.events.stream().mapToDouble(byEvent::get).toArray();
  }

  /** That of the top event. */
  public double probability() {
    return probability(top.root);
  }

  /** The measures of each event that the tree uses, as JSON would hold them. */
  public Map<String, Object> byEvent(List<String> names, Context context) {
    double total = probability();
    double[] reach = new double[top.root + 1];
    reach[top.root] = 1;
    double[] birnbaum = new double[chances.length];
    double[] ifFailed = new double[chances.length];
    double[] ifWorking = new double[chances.length];
    double[] bypassing = new double[2 * chances.length];
    bypass(bypassing, -1, top.root, 1);
    BitSet live = new BitSet();
    live.set(top.root);
    for (int node = top.root; node > 1; node = live.previousSetBit(node - 1)) {
      int level = nodes.level(node);
      ifFailed[level] += reach[node] * probability(nodes.high(node));
      ifWorking[level] += reach[node] * probability(nodes.low(node));
      bypass(bypassing, level, nodes.high(node), reach[node] * chances[level]);
      bypass(bypassing, level, nodes.low(node), reach[node] * (1 - chances[level]));
      live.set(nodes.low(node));
      live.set(nodes.high(node));
      reach[nodes.low(node)] += reach[node] * (1 - chances[level]);
      reach[nodes.high(node)] += reach[node] * chances[level];
      birnbaum[level] += reach[node] * difference(nodes.high(node), nodes.low(node));
    }

    double[] inCutSets = inCutSets(context);
    Map<Integer, Map<String, Object>> rows = new TreeMap<>();
    for (int level = 0; level < chances.length; level++) {
      Map<String, Object> row = new LinkedHashMap<>();
      row.put("probability", chances[level]);
      row.put("birnbaum", birnbaum[level]);
      row.put("criticality", birnbaum[level] * chances[level] / total);
      if (!Double.isNaN(inCutSets[level])) {
        row.put("fussellVesely", inCutSets[level] / total);
      }
      double anyway = 0;
      for (int range = chances.length + level; range > 0; range /= 2) {
        anyway += bypassing[range];
      }
      row.put("raw", (anyway + ifFailed[level]) / total);
      row.put("rrw", total / (anyway + ifWorking[level]));
      rows.put(top.events.get(level), row);
    }
    Map<String, Object> byName = new LinkedHashMap<>();
    rows.forEach((event, row) -> byName.put(names.get(event), row));
    return byName;
  }

  /**
   * Books an edge's share of the top's probability for the levels that it skips, in a tree of
   * ranges.
   */
  private void bypass(double[] ranges, int from, int node, double reach) {
    double share = reach * probability(node);
    int end = chances.length + Math.min(chances.length, nodes.level(node));
    for (int start = chances.length + from + 1; start < end; start /= 2, end /= 2) {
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
          chances[level] * difference(nodes.high(a, level), nodes.high(b, level))
              + (1 - chances[level]) * difference(nodes.low(a, level), nodes.low(b, level));
      differences.put(key, result);
    }
    return result;
  }

  /**
   * For each level, the probability that some cut set with its event has failed, and the top event
   * occurs. In a tree that negates, a further failure can undo a cut set.
   */
  private double[] inCutSets(Context context) {
    double[] result = new double[chances.length];
    Arrays.fill(result, Double.NaN);
    boolean coherent = top.isCoherent();
    int[] unions = new int[cutSets.root + 1];
    try {
      union(cutSets.root, unions);
      int base = nodes.size();
      int[] holding = new int[unions.length];
      for (int level = 0; level < chances.length; level++) {
        Arrays.fill(holding, Nodes.MISS);
        int union = unionHolding(cutSets.root, level, unions, holding);
        result[level] =
            coherent
                ? chances[level] * probability(union)
                : probability(top.and(top.and(union, nodes.decision(level, 0, 1)), top.root));
        if (nodes.size() - base > MOST_GARBAGE) {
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

  /** The binary diagram for "some set of this family has failed". */
  private int union(int family, int[] unions) {
    if (family > 1 && unions[family] == 0) {
      int without = union(nodes.low(family), unions);
      unions[family] =
          nodes.decision(
              nodes.level(family), without, top.or(without, union(nodes.high(family), unions)));
    }
    return family > 1 ? unions[family] : family;
  }

  /** The same for the sets that hold one event, given that it has failed. */
  private int unionHolding(int family, int level, int[] unions, int[] holding) {
    if (nodes.level(family) >= level) {
      return nodes.level(family) == level ? union(nodes.high(family), unions) : 0;
    }
    nodes.checkCancelled();
    if (holding[family] == Nodes.MISS) {
      int without = unionHolding(nodes.low(family), level, unions, holding);
      holding[family] =
          nodes.decision(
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
      double chance = chances[nodes.level(known)];
      probabilities[known] =
          chance * probabilities[nodes.high(known)]
              + (1 - chance) * probabilities[nodes.low(known)];
    }
    return probabilities[node];
  }
}
