package dev.spn.solvers.statespace.labelled;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.api.statespace.StateSpace;
import dev.spn.api.text.Phrases;
import dev.spn.solvers.runtime.Memory;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The extended reachability graph of a Markovian net. Its first nodes are the tangible states under
 * their own numbers, and the vanishing markings follow.
 */
public final class FiringGraph {
  /** The most nodes of this graph, and of a product with it. Each takes some hundred bytes. */
  static final int MAX_NODES = 2_000_000;

  private final StateSpace states;
  private final List<int[]> vanishing = new ArrayList<>();
  private final Map<IntBuffer, Integer> vanishingNodes = new HashMap<>();
  private final List<List<Firing>> firings = new ArrayList<>();
  private final int initial;

  /** A firing, with its rate if it leaves a tangible state, and else its probability. */
  public record Firing(int transition, int target, double rate) {}

  /** Fires every transition again, in each state and each vanishing marking. */
  public FiringGraph(StateSpace states, CompiledNet compiled, Cancellation cancellation) {
    this.states = states;
    FiringRule rule = compiled.newRule();
    int[] enabled = new int[compiled.net().transitions().size()];
    double[] rates = new double[enabled.length];
    initial = node(compiled.net().initialMarking());
    for (int node = 0; node < size(); node++) {
      cancellation.check();
      requireRoom(size(), node);
      int[] marking = marking(node);
      int count =
          isTangible(node)
              ? rule.timed(marking, enabled, rates)
              : rule.immediates(marking, enabled, rates);
      double total = isTangible(node) ? 1 : Arrays.stream(rates, 0, count).sum();
      List<Firing> own = new ArrayList<>(count);
      for (int i = 0; i < count; i++) {
        int[] successor = new int[marking.length];
        rule.fire(enabled[i], marking, successor);
        own.add(new Firing(enabled[i], node(successor), rates[i] / total));
      }
      firings.add(own);
    }
  }

  /** Refuses a graph that has too many nodes, or leaves too little memory. */
  static void requireRoom(int nodes, int done) {
    if (nodes > MAX_NODES || (done % (1 << 14) == 1 << 13 && !Memory.hasRoomFor(200.0 * nodes))) {
      throw new AnalysisException(
          AnalysisException.Reason.TOO_LARGE,
          "following tokens or firings exactly takes over "
              + Phrases.counted(Math.min(nodes, MAX_NODES), "state"),
          "simulate it, or make the model smaller");
    }
  }

  private int node(int[] marking) {
    return states
        .find(marking)
        .orElseGet(
            () ->
                vanishingNodes.computeIfAbsent(
                    IntBuffer.wrap(marking),
                    key -> {
                      vanishing.add(marking);
                      return size() - 1;
                    }));
  }

  /** The number of nodes. */
  public int size() {
    return states.size() + vanishing.size();
  }

  /** The number of tangible states. */
  public int tangible() {
    return states.size();
  }

  /** Whether time passes in a node. */
  public boolean isTangible(int node) {
    return node < states.size();
  }

  /** The node of the initial marking. */
  public int initial() {
    return initial;
  }

  /** The tokens by place, which must not be changed. */
  public int[] marking(int node) {
    return isTangible(node) ? states.marking(node) : vanishing.get(node - states.size());
  }

  /** The firings out of a node. */
  public List<Firing> firings(int node) {
    return firings.get(node);
  }
}
