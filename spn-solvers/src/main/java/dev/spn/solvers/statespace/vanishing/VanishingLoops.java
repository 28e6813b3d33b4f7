package dev.spn.solvers.statespace.vanishing;

import dev.spn.api.net.Net;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.graph.TarjanComponents;
import dev.spn.solvers.markov.gth.BandSolver;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Counts the visits in a vanishing graph that has loops. Every exit is led back to the start
 * through one extra state; the visits are then the stationary distribution, relative to that
 * state's.
 */
final class VanishingLoops {
  private VanishingLoops() {}

  /** The state of each node: 0 for a tangible one. */
  private static int[] states(VanishingGraph graph) {
    int[] stateOf = new int[graph.nodes.size()];
    int states = 1;
    for (int node = 0; node < stateOf.length; node++) {
      stateOf[node] = graph.isVanishing(node) ? states++ : 0;
    }
    return stateOf;
  }

  private static Generator chain(VanishingGraph graph, int[] stateOf) {
    return SparseGenerator.of(
        Arrays.stream(stateOf).max().orElseThrow() + 1,
        rates -> {
          rates.visit(0, stateOf[0], 1);
          for (int node = 0; node < stateOf.length; node++) {
            for (int firing = graph.firstFiring[node];
                firing < graph.firstFiring[node + 1];
                firing++) {
              rates.visit(stateOf[node], stateOf[graph.targets[firing]], graph.chances[firing]);
            }
          }
        });
  }

  /** See {@link VanishingGraph#passOn}. */
  static void passOn(VanishingGraph graph, double[] amounts, Cancellation cancellation) {
    int[] stateOf = states(graph);
    Generator chain = chain(graph, stateOf);
    double[] entering = new double[chain.size()];
    for (int node = 0; node < stateOf.length; node++) {
      entering[stateOf[node]] = amounts[node];
    }
    double[] visits =
        new BandSolver(chain, new BandSolver.Plan(chain, 0), cancellation).solveRow(entering);
    for (int node = 0; node < stateOf.length; node++) {
      for (int firing = graph.firstFiring[node]; firing < graph.firstFiring[node + 1]; firing++) {
        amounts[node] = visits[stateOf[node]];
        if (!graph.isVanishing(graph.targets[firing])) {
          amounts[graph.targets[firing]] += amounts[node] * graph.chances[firing];
        }
      }
    }
  }

  static void countVisits(Net net, VanishingGraph graph, Cancellation cancellation) {
    int nodes = graph.nodes.size();
    int[] stateOf = states(graph);
    Generator chain = chain(graph, stateOf);
    if (!BackwardReachability.allReachFirst(chain)) {
      throw trap(net, graph, stateOf, new TarjanComponents(chain));
    }
    double[] probabilities = GthElimination.solve(chain, fractionDone -> cancellation.check());
    if (!(probabilities[0] > Double.MIN_NORMAL)) {
      throw GthElimination.outOfRange();
    }
    Arrays.fill(graph.visits, 0, nodes, 0);
    for (int node = 0; node < nodes; node++) {
      for (int firing = graph.firstFiring[node]; firing < graph.firstFiring[node + 1]; firing++) {
        graph.visits[node] = probabilities[stateOf[node]] / probabilities[0];
        if (!graph.isVanishing(graph.targets[firing])) {
          graph.visits[graph.targets[firing]] += graph.visits[node] * graph.chances[firing];
        }
      }
    }
  }

  /** The last component has no way out, and is not the one with the exits, which reaches all. */
  private static AnalysisException trap(
      Net net, VanishingGraph graph, int[] stateOf, TarjanComponents components) {
    Set<Integer> transitions = new TreeSet<>();
    int first = -1;
    for (int node = 0; node < stateOf.length; node++) {
      if (components.of(stateOf[node]) == components.count() - 1) {
        first = first < 0 ? node : first;
        for (int firing = graph.firstFiring[node]; firing < graph.firstFiring[node + 1]; firing++) {
          transitions.add(graph.transitions[firing]);
        }
      }
    }
    String names =
        transitions.stream()
            .map(t -> net.transitions().get(t).toString())
            .collect(Collectors.joining(", "));
    return new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        "timeless trap: from the marking "
            + net.describe(graph.nodes.marking(first))
            + ", the net fires "
            + names
            + " for ever, and no time passes",
        "give one of these immediate transitions a delay, or add an immediate way out of the loop;"
            + " `spn check` explores such a net, and shows the firings that lead here");
  }
}
