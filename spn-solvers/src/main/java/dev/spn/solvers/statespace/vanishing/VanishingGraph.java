package dev.spn.solvers.statespace.vanishing;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.FiringRule;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.coverability.SelfCoveringSearch;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * The markings that immediate firings lead through from one vanishing marking, and the mean visits
 * to each. For a tangible one, that is the chance of ending there. Equal markings are merged, so
 * concurrent immediate transitions cost their markings and not their orders.
 */
public final class VanishingGraph {
  private static final int MOST_MARKINGS = 1 << 24;
  private static final int CHECK_EVERY = 1 << 12;

  public final MarkingTable nodes;

  /**
   * The firings out of node i are those from {@code firstFiring[i]} to {@code firstFiring[i + 1]}.
   */
  public int[] firstFiring = new int[17];

  public int[] targets = new int[16];
  public int[] transitions = new int[16];
  public double[] chances = new double[16];
  public double[] visits = new double[16];

  private final PackedNet net;
  private final FiringRule rule;
  private final Cancellation cancellation;
  private final int[] marking;
  private final int[] fired;
  private final int[] enabled;
  private final double[] weights;
  private final long[] packed;
  private int[] waitingFor = new int[16];
  private int[] ready = new int[16];
  private int firings;
  private boolean hasLoops;

  public VanishingGraph(PackedNet net, FiringRule rule, Cancellation cancellation) {
    this.net = net;
    this.rule = rule;
    this.cancellation = cancellation;
    this.nodes = new MarkingTable(net.layout);
    this.marking = new int[net.layout.places()];
    this.fired = new int[net.layout.places()];
    this.enabled = new int[net.mayVanish.length];
    this.weights = new double[net.mayVanish.length];
    this.packed = new long[net.layout.words];
  }

  /** Builds the graph from a marking, or returns false if that is tangible. */
  public boolean explore(long[] start) {
    net.layout.unpack(start, 0, marking);
    int count = rule.immediates(marking, enabled, weights);
    if (count == 0) {
      return false;
    }
    nodes.clear();
    nodes.add(start, 0);
    firings = 0;
    addFirings(0, count);
    for (int node = 1; node < nodes.size(); node++) {
      net.layout.unpack(nodes.page(node), nodes.offset(node), marking);
      addFirings(node, rule.immediates(marking, enabled, weights));
      if (node % CHECK_EVERY == 0) {
        checkGrowth(node);
      }
    }
    hasLoops = !countVisitsWithoutLoops();
    if (hasLoops) {
      VanishingLoops.countVisits(net.net, this, cancellation);
    }
    return true;
  }

  public boolean isVanishing(int node) {
    return firstFiring[node + 1] > firstFiring[node];
  }

  /** Appends the tangible markings, as reached by a timed transition that fires at this rate. */
  public void appendExits(int transition, double rate, SuccessorList successors) {
    for (int node = 1; node < nodes.size(); node++) {
      if (!isVanishing(node)) {
        int at = successors.add(transition, rate, visits[node]);
        long[] page = nodes.page(node);
        for (int i = 0; i < packed.length; i++) {
          successors.markings[at + i] = page[nodes.offset(node) + i];
        }
      }
    }
  }

  /**
   * Adds each immediate transition's mean firings, times the rate at which the graph is entered.
   */
  public void addFiringRates(double rate, double[] byTransition) {
    for (int node = 0; node < nodes.size(); node++) {
      for (int firing = firstFiring[node]; firing < firstFiring[node + 1]; firing++) {
        byTransition[transitions[firing]] += rate * visits[node] * chances[firing];
      }
    }
  }

  /** Turns amounts that enter the nodes, of either sign, into the visits that they lead to. */
  public void passOn(double[] amounts) {
    if (hasLoops) {
      VanishingLoops.passOn(this, amounts, cancellation);
      return;
    }
    for (int next = 0; next < nodes.size(); next++) {
      int node = ready[next];
      for (int firing = firstFiring[node]; firing < firstFiring[node + 1]; firing++) {
        amounts[targets[firing]] += amounts[node] * chances[firing];
      }
    }
  }

  private void addFirings(int node, int count) {
    if (firings + count >= targets.length) {
      grow(2 * (firings + count));
    }
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += weights[i];
    }
    if (total == Double.POSITIVE_INFINITY) {
      total = 0;
      for (int i = 0; i < count; i++) {
        weights[i] *= 0x1p-32;
        total += weights[i];
      }
    }
    for (int i = 0; i < count; i++) {
      if (!net.firing.fire(enabled[i], nodes.page(node), nodes.offset(node), packed, 0)) {
        rule.fire(enabled[i], marking, fired);
        net.layout.pack(fired, packed, 0);
      }
      targets[firings] = nodes.add(packed, 0);
      transitions[firings] = enabled[i];
      chances[firings++] = weights[i] / total;
    }
    firstFiring[node + 1] = firings;
  }

  /** There is at most one node more than there are firings, so one length serves both. */
  private void grow(int length) {
    if (length > CHECK_EVERY && !Memory.hasRoomFor(length * (60.0 + 8 * packed.length))) {
      throw endless();
    }
    firstFiring = Arrays.copyOf(firstFiring, length + 1);
    targets = Arrays.copyOf(targets, length);
    transitions = Arrays.copyOf(transitions, length);
    chances = Arrays.copyOf(chances, length);
    visits = new double[length];
    waitingFor = new int[length];
    ready = new int[length];
  }

  /**
   * Passes the visits on in topological order (Kahn, 1962); false if a loop leaves no such order.
   */
  private boolean countVisitsWithoutLoops() {
    for (int node = 0; node < nodes.size(); node++) {
      waitingFor[node] = 0;
      visits[node] = 0;
    }
    for (int firing = 0; firing < firings; firing++) {
      waitingFor[targets[firing]]++;
    }
    visits[0] = 1;
    int count = waitingFor[0] == 0 ? 1 : 0;
    for (int next = 0; next < count; next++) {
      int node = ready[next];
      for (int firing = firstFiring[node]; firing < firstFiring[node + 1]; firing++) {
        int target = targets[firing];
        visits[target] += visits[node] * chances[firing];
        if (--waitingFor[target] == 0) {
          ready[count++] = target;
        }
      }
    }
    return count == nodes.size();
  }

  private void checkGrowth(int node) {
    cancellation.check();
    if (nodes.size() > MOST_MARKINGS) {
      throw endless();
    }
    if (Integer.bitCount(node) == 1) {
      int[] parents = new int[nodes.size()];
      for (int source = node; source >= 0; source--) {
        for (int firing = firstFiring[source]; firing < firstFiring[source + 1]; firing++) {
          parents[targets[firing]] = source;
        }
      }
      parents[0] = MarkingTable.ABSENT;
      new SelfCoveringSearch(net.compiled, nodes, child -> parents[child])
          .refuseIfUnbounded(node + 1);
    }
  }

  private AnalysisException endless() {
    String names =
        Arrays.stream(transitions, Math.max(0, firings - CHECK_EVERY), firings)
            .distinct()
            .sorted()
            .limit(8)
            .mapToObj(transition -> net.net.transitions().get(transition).toString())
            .collect(Collectors.joining(", "));
    return new AnalysisException(
        AnalysisException.Reason.TOO_LARGE,
        String.format(
            Locale.ROOT,
            "immediate firings of %s lead through more than %,d markings while no time passes, up"
                + " to %s",
            names,
            nodes.size() - 1,
            net.net.describe(marking)),
        "give a capacity to any place that they fill, or different priorities to those that are"
            + " independent");
  }
}
