package dev.spn.solvers.statespace.clock;

import dev.spn.api.service.Cancellation;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.vanishing.VanishingGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds out whether a running delay outlasts the immediate firings that follow a timed one. It is
 * lost if a marking on the way disables its transition, or a firing resets it.
 */
final class VanishingPreemption {
  private final PackedNet net;
  private final Cancellation cancellation;
  private final Map<Integer, EnablingDegree> enablings = new HashMap<>();
  private final int[] marking;

  VanishingPreemption(PackedNet net, Cancellation cancellation) {
    this.net = net;
    this.cancellation = cancellation;
    marking = new int[net.layout.places()];
  }

  boolean resets(int transition, int clock) {
    List<Integer> resets = net.net.transitions().get(transition).resets();
    return !resets.isEmpty() && resets.contains(clock);
  }

  /**
   * For each exit of the graph in turn, the share of the ways to it that keep the clock, and then
   * the share that lose it. Either may be tiny, so neither is left to a subtraction.
   */
  double[] shares(VanishingGraph graph, int clock) {
    EnablingDegree enabling =
        enablings.computeIfAbsent(
            clock, t -> new EnablingDegree(net.compiled, net.net.transitions().get(t)));
    int nodes = graph.nodes.size();
    boolean[] disables = new boolean[nodes];
    boolean any = false;
    int exits = 0;
    for (int node = 0; node < nodes; node++) {
      if (graph.isVanishing(node)) {
        net.layout.unpack(graph.nodes.page(node), graph.nodes.offset(node), marking);
        disables[node] = enabling.delays(marking) == 0;
        any |= disables[node];
      } else {
        exits++;
      }
    }
    for (int firing = 0; firing < graph.firstFiring[nodes]; firing++) {
      any |= resets(graph.transitions[firing], clock);
    }
    double[] shares = new double[2 * exits];
    if (any && !disables[0]) {
      split(graph, visits(graph, disables, clock), shares);
    } else {
      Arrays.setAll(shares, i -> i % 2 == (disables[0] ? 1 : 0) ? 1 : 0);
    }
    return shares;
  }

  private static void split(VanishingGraph graph, double[] visits, double[] shares) {
    int next = 0;
    for (int node = 0; node < graph.nodes.size(); node++) {
      if (!graph.isVanishing(node)) {
        double total = visits[2 * node] + visits[2 * node + 1];
        shares[next++] = total == 0 ? 0 : visits[2 * node] / total;
        shares[next++] = total == 0 ? 1 : visits[2 * node + 1] / total;
      }
    }
  }

  /**
   * The relative visits to each node with the clock, at twice its number, and without it, at one
   * more. They are the stationary distribution of a walk that starts over at every exit.
   */
  private double[] visits(VanishingGraph graph, boolean[] disables, int clock) {
    int[] numbers = new int[2 * graph.nodes.size()];
    Arrays.fill(numbers, 1, numbers.length, -1);
    List<Integer> reached = new ArrayList<>(List.of(0));
    List<Step> steps = new ArrayList<>();
    for (int from = 0; from < reached.size(); from++) {
      int node = reached.get(from) / 2;
      if (!graph.isVanishing(node)) {
        steps.add(new Step(from, 0, 1));
      }
      for (int firing = graph.firstFiring[node]; firing < graph.firstFiring[node + 1]; firing++) {
        boolean lost =
            reached.get(from) % 2 == 1
                || disables[graph.targets[firing]]
                || resets(graph.transitions[firing], clock);
        int target = 2 * graph.targets[firing] + (lost ? 1 : 0);
        if (numbers[target] < 0) {
          numbers[target] = reached.size();
          reached.add(target);
        }
        steps.add(new Step(from, numbers[target], graph.chances[firing]));
      }
    }
    double[] walk =
        GthElimination.solve(
            SparseGenerator.of(
                reached.size(),
                rates -> steps.forEach(step -> rates.visit(step.from, step.to, step.chance))),
            fractionDone -> cancellation.check());
    return Arrays.stream(numbers).mapToDouble(number -> number < 0 ? 0 : walk[number]).toArray();
  }

  private record Step(int from, int to, double chance) {}
}
