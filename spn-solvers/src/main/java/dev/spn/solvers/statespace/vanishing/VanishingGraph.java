package dev.spn.solvers.statespace.vanishing;

import dev.spn.api.net.Net;
import dev.spn.api.service.Cancellation;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.Arrays;

/**
 * The absorbing discrete-time chain of the immediate firings from one vanishing marking, which is
 * node 0. Its absorbing nodes, the <em>exits</em>, are the tangible markings in which the firings
 * end.
 */
public final class VanishingGraph {
  /** Arrays up to this length grow without a check of the memory. */
  private static final int SMALL = 1 << 12;

  final MarkingTable nodes;
  private final int words;
  private final Cancellation cancellation;
  private int[] firstFiring = new int[17];
  private int[] targets = new int[16];
  private int[] transitions = new int[16];
  private double[] probabilities = new double[16];
  private double[] visits = new double[16];
  private int[] inDegrees = new int[16];
  private int[] topologicalOrder = new int[16];
  private int firings;
  private boolean hasLoops;

  VanishingGraph(MarkingLayout layout, Cancellation cancellation) {
    this.nodes = new MarkingTable(layout);
    this.words = layout.words();
    this.cancellation = cancellation;
  }

  /** The number of nodes. */
  public int size() {
    return nodes.size();
  }

  /** The number of firings. */
  public int firings() {
    return firings;
  }

  /** Whether a node has firings, and so is not an exit. */
  public boolean isVanishing(int node) {
    return firstFiring[node + 1] > firstFiring[node];
  }

  /** A node's first firing. Its firings end where those of the next node begin. */
  public int firstFiring(int node) {
    return firstFiring[node];
  }

  /** The node to which a firing leads. */
  public int target(int firing) {
    return targets[firing];
  }

  /** The immediate transition of a firing. */
  public int transition(int firing) {
    return transitions[firing];
  }

  /** The probability that a firing is chosen among those of its node. */
  public double probability(int firing) {
    return probabilities[firing];
  }

  /** The mean number of visits to a node. For an exit, that is the probability of ending there. */
  public double visits(int node) {
    return visits[node];
  }

  /** Writes a node's tokens by place into an array. */
  public void unpack(int node, int[] marking) {
    nodes.unpack(node, marking);
  }

  /** Appends the exits, as the successors by a timed transition that fires at this rate. */
  public void appendExits(int transition, double rate, SuccessorList successors) {
    for (int node = 1; node < nodes.size(); node++) {
      if (!isVanishing(node)) {
        copy(node, successors, successors.add(transition, rate, visits[node]));
      }
    }
  }

  /** Appends the vanishing markings, labelled with the timed transition that led to them. */
  public void appendVanishing(int transition, SuccessorList list) {
    for (int node = 0; node < nodes.size(); node++) {
      if (isVanishing(node)) {
        copy(node, list, list.add(transition, 0, 0));
      }
    }
  }

  private void copy(int node, SuccessorList list, int at) {
    long[] page = nodes.page(node);
    for (int i = 0; i < words; i++) {
      list.markings()[at + i] = page[nodes.offset(node) + i];
    }
  }

  /**
   * Adds each immediate transition's mean firings, times the rate at which the graph is entered.
   */
  public void addFiringRates(double rate, double[] byTransition) {
    for (int node = 0; node < nodes.size(); node++) {
      for (int firing = firstFiring[node]; firing < firstFiring[node + 1]; firing++) {
        byTransition[transitions[firing]] += rate * visits[node] * probabilities[firing];
      }
    }
  }

  /**
   * Solves x = b + xP in place, where P holds the firing probabilities. So amounts b that enter at
   * the nodes, of either sign, become the visits x that they cause.
   */
  public void propagate(double[] amounts) {
    if (hasLoops) {
      VanishingLoops.propagate(this, amounts, cancellation);
      return;
    }
    for (int next = 0; next < nodes.size(); next++) {
      int node = topologicalOrder[next];
      for (int firing = firstFiring[node]; firing < firstFiring[node + 1]; firing++) {
        amounts[targets[firing]] += amounts[node] * probabilities[firing];
      }
    }
  }

  /** Starts a new graph with one node. */
  void reset(long[] start) {
    nodes.clear();
    nodes.add(start, 0);
    firings = 0;
  }

  /** Makes room for more firings, or returns false if the memory is full. */
  boolean reserve(int more) {
    return firings + more < targets.length || grow(2 * (firings + more));
  }

  /** There is at most one node more than there are firings, so one length serves both. */
  private boolean grow(int length) {
    if (length > SMALL && !Memory.hasRoomFor(length * (60.0 + 8 * words))) {
      return false;
    }
    firstFiring = Arrays.copyOf(firstFiring, length + 1);
    targets = Arrays.copyOf(targets, length);
    transitions = Arrays.copyOf(transitions, length);
    probabilities = Arrays.copyOf(probabilities, length);
    visits = new double[length];
    inDegrees = new int[length];
    topologicalOrder = new int[length];
    return true;
  }

  /** Adds a firing of the first unfinished node, and its target as a node if that is new. */
  void addFiring(int transition, double probability, long[] target) {
    targets[firings] = nodes.add(target, 0);
    transitions[firings] = transition;
    probabilities[firings++] = probability;
  }

  void finishNode(int node) {
    firstFiring[node + 1] = firings;
  }

  /** Computes the {@link #visits}, once every node is finished. */
  void countVisits(Net net) {
    hasLoops = !countVisitsWithoutLoops();
    if (hasLoops) {
      VanishingLoops.countVisits(net, this, visits, cancellation);
    }
  }

  /**
   * Propagates the visits in topological order (Kahn, 1962); false if a loop leaves no such order.
   */
  private boolean countVisitsWithoutLoops() {
    for (int node = 0; node < nodes.size(); node++) {
      inDegrees[node] = 0;
      visits[node] = 0;
    }
    for (int firing = 0; firing < firings; firing++) {
      inDegrees[targets[firing]]++;
    }
    visits[0] = 1;
    int count = inDegrees[0] == 0 ? 1 : 0;
    for (int next = 0; next < count; next++) {
      int node = topologicalOrder[next];
      for (int firing = firstFiring[node]; firing < firstFiring[node + 1]; firing++) {
        int target = targets[firing];
        visits[target] += visits[node] * probabilities[firing];
        if (--inDegrees[target] == 0) {
          topologicalOrder[count++] = target;
        }
      }
    }
    return count == nodes.size();
  }
}
