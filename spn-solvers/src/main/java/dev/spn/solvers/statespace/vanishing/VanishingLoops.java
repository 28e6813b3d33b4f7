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
 * Computes the mean visits in a {@link VanishingGraph} that has loops. All exits are merged into
 * one extra state, 0, which leads back to the start. The visits are then the stationary
 * probabilities of that chain divided by that of state 0. GTH elimination finds them without
 * subtracting, so a loop that is rarely left loses no accuracy.
 */
final class VanishingLoops {
  private VanishingLoops() {}

  /** The state of each node in that chain, which is 0 for every exit. */
  private static int[] states(VanishingGraph graph) {
    int[] stateOf = new int[graph.size()];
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
            for (int firing = graph.firstFiring(node);
                firing < graph.firstFiring(node + 1);
                firing++) {
              rates.visit(stateOf[node], stateOf[graph.target(firing)], graph.probability(firing));
            }
          }
        });
  }

  /** As {@link VanishingGraph#propagate}, by a direct solution of the linear system. */
  static void propagate(VanishingGraph graph, double[] amounts, Cancellation cancellation) {
    int[] stateOf = states(graph);
    Generator chain = chain(graph, stateOf);
    double[] entering = new double[chain.size()];
    for (int node = 0; node < stateOf.length; node++) {
      entering[stateOf[node]] = amounts[node];
    }
    double[] visits =
        new BandSolver(chain, new BandSolver.Plan(chain, 0), cancellation).solveRow(entering);
    for (int node = 0; node < stateOf.length; node++) {
      for (int firing = graph.firstFiring(node); firing < graph.firstFiring(node + 1); firing++) {
        amounts[node] = visits[stateOf[node]];
        if (!graph.isVanishing(graph.target(firing))) {
          amounts[graph.target(firing)] += amounts[node] * graph.probability(firing);
        }
      }
    }
  }

  /**
   * Writes the mean visits to each node.
   *
   * @throws AnalysisException if some node reaches no exit, which is a timeless trap
   */
  static void countVisits(
      Net net, VanishingGraph graph, double[] visits, Cancellation cancellation) {
    int nodes = graph.size();
    int[] stateOf = states(graph);
    Generator chain = chain(graph, stateOf);
    if (!BackwardReachability.allReachFirst(chain)) {
      throw timelessTrap(net, graph, stateOf, new TarjanComponents(chain));
    }
    double[] probabilities = GthElimination.solve(chain, fractionDone -> cancellation.check());
    if (!(probabilities[0] > Double.MIN_NORMAL)) {
      throw GthElimination.outOfRange();
    }
    Arrays.fill(visits, 0, nodes, 0);
    for (int node = 0; node < nodes; node++) {
      for (int firing = graph.firstFiring(node); firing < graph.firstFiring(node + 1); firing++) {
        visits[node] = probabilities[stateOf[node]] / probabilities[0];
        if (!graph.isVanishing(graph.target(firing))) {
          visits[graph.target(firing)] += visits[node] * graph.probability(firing);
        }
      }
    }
  }

  /**
   * Describes the last strongly connected component, which is closed. It is not that of state 0,
   * since state 0 reaches every node.
   */
  private static AnalysisException timelessTrap(
      Net net, VanishingGraph graph, int[] stateOf, TarjanComponents components) {
    Set<Integer> transitions = new TreeSet<>();
    int first = -1;
    for (int node = 0; node < stateOf.length; node++) {
      if (components.of(stateOf[node]) == components.count() - 1) {
        first = first < 0 ? node : first;
        for (int firing = graph.firstFiring(node); firing < graph.firstFiring(node + 1); firing++) {
          transitions.add(graph.transition(firing));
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
