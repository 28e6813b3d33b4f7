package dev.spn.solvers.statespace.clock;

import dev.spn.api.service.Cancellation;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.vanishing.VanishingGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the probability that a running general delay, the clock, survives the immediate firings
 * after a timed one. It is preempted if a vanishing marking on the way disables its transition, or
 * a firing resets it.
 */
final class VanishingPreemption {
  private final PackedNet net;
  private final Cancellation cancellation;
  private final Map<Integer, EnablingDegree> degrees = new HashMap<>();
  private final int[] marking;

  /** For each transition, those that it resets. */
  private final BitSet[] resets;

  VanishingPreemption(PackedNet net, Cancellation cancellation) {
    this.net = net;
    this.cancellation = cancellation;
    marking = new int[net.layout().places()];
    resets = new BitSet[net.net().transitions().size()];
    for (int transition = 0; transition < resets.length; transition++) {
      resets[transition] = new BitSet();
      net.net().transitions().get(transition).resets().forEach(resets[transition]::set);
    }
  }

  /** Whether firing a transition explicitly resets the clock's transition. */
  boolean resets(int transition, int clock) {
    return resets[transition].get(clock);
  }

  /**
   * Two numbers for each exit of the graph in turn: given that the firings end there, the
   * probabilities that the clock survives and that it is preempted. Either may be tiny, so neither
   * is found by subtraction.
   */
  double[] shares(VanishingGraph graph, int clock) {
    EnablingDegree degree =
        degrees.computeIfAbsent(
            clock, t -> new EnablingDegree(net.compiled(), net.net().transitions().get(t)));
    int nodes = graph.size();
    boolean[] disables = new boolean[nodes];
    boolean mayPreempt = false;
    int exits = 0;
    for (int node = 0; node < nodes; node++) {
      if (graph.isVanishing(node)) {
        graph.unpack(node, marking);
        disables[node] = degree.delays(marking) == 0;
        mayPreempt |= disables[node];
      } else {
        exits++;
      }
    }
    for (int firing = 0; firing < graph.firings(); firing++) {
      mayPreempt |= resets(graph.transition(firing), clock);
    }
    double[] shares = new double[2 * exits];
    if (mayPreempt && !disables[0]) {
      split(graph, visits(graph, disables, clock), shares);
    } else {
      Arrays.setAll(shares, i -> i % 2 == (disables[0] ? 1 : 0) ? 1 : 0);
    }
    return shares;
  }

  /** Normalizes the two visit counts of each exit. */
  private static void split(VanishingGraph graph, double[] visits, double[] shares) {
    int next = 0;
    for (int node = 0; node < graph.size(); node++) {
      if (!graph.isVanishing(node)) {
        double total = visits[2 * node] + visits[2 * node + 1];
        shares[next++] = total == 0 ? 0 : visits[2 * node] / total;
        shares[next++] = total == 0 ? 1 : visits[2 * node + 1] / total;
      }
    }
  }

  /**
   * The relative visits in the product of the graph with the clock's status: at 2n for node n with
   * the clock running, and at 2n + 1 with it preempted. They are the stationary distribution of a
   * chain that restarts at every exit.
   */
  private double[] visits(VanishingGraph graph, boolean[] disables, int clock) {
    int[] numbers = new int[2 * graph.size()];
    Arrays.fill(numbers, 1, numbers.length, -1);
    List<Integer> reached = new ArrayList<>(List.of(0));
    List<Step> steps = new ArrayList<>();
    for (int from = 0; from < reached.size(); from++) {
      int node = reached.get(from) / 2;
      if (!graph.isVanishing(node)) {
        steps.add(new Step(from, 0, 1));
      }
      for (int firing = graph.firstFiring(node); firing < graph.firstFiring(node + 1); firing++) {
        boolean preempted =
            reached.get(from) % 2 == 1
                || disables[graph.target(firing)]
                || resets(graph.transition(firing), clock);
        int target = 2 * graph.target(firing) + (preempted ? 1 : 0);
        if (numbers[target] < 0) {
          numbers[target] = reached.size();
          reached.add(target);
        }
        steps.add(new Step(from, numbers[target], graph.probability(firing)));
      }
    }
    double[] stationary =
        GthElimination.solve(
            SparseGenerator.of(
                reached.size(),
                rates -> steps.forEach(step -> rates.visit(step.from, step.to, step.probability))),
            fractionDone -> cancellation.check());
    return Arrays.stream(numbers)
        .mapToDouble(number -> number < 0 ? 0 : stationary[number])
        .toArray();
  }

  private record Step(int from, int to, double probability) {}
}
