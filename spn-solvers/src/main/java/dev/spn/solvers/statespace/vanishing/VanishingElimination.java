package dev.spn.solvers.statespace.vanishing;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.FiringRule;
import dev.spn.solvers.statespace.coverability.SelfCoveringSearch;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * On-the-fly elimination of vanishing markings. From one vanishing marking, it follows the
 * immediate firings breadth first until all have ended in tangible markings, and computes the
 * probability of each. Equal markings are merged, so concurrent immediate transitions cost their
 * markings and not their interleavings. Without loops, the time is linear in the firings. Each
 * thread needs its own.
 */
public final class VanishingElimination {
  private static final int MAX_MARKINGS = 1 << 24;
  private static final int CHECK_EVERY = 1 << 12;

  private final PackedNet net;
  private final FiringRule rule;
  private final Cancellation cancellation;
  private final VanishingGraph graph;
  private final int[] marking;
  private final int[] fired;
  private final int[] enabled;
  private final double[] weights;
  private final long[] packed;

  /** It uses the calling thread's firing rule. */
  public VanishingElimination(PackedNet net, FiringRule rule, Cancellation cancellation) {
    this.net = net;
    this.rule = rule;
    this.cancellation = cancellation;
    this.graph = new VanishingGraph(net.layout(), cancellation);
    this.marking = new int[net.layout().places()];
    this.fired = new int[net.layout().places()];
    this.enabled = new int[net.transitionCount()];
    this.weights = new double[net.transitionCount()];
    this.packed = new long[net.layout().words()];
  }

  /**
   * The solved graph of the immediate firings from a packed marking, which holds until the next
   * call; null if the marking is tangible.
   *
   * @throws AnalysisException for a timeless trap, or if the firings lead through too many markings
   */
  public @Nullable VanishingGraph eliminate(long[] start) {
    net.layout().unpack(start, 0, marking);
    int count = rule.immediates(marking, enabled, weights);
    if (count == 0) {
      return null;
    }
    graph.reset(start);
    addFirings(0, count);
    for (int node = 1; node < graph.size(); node++) {
      graph.unpack(node, marking);
      addFirings(node, rule.immediates(marking, enabled, weights));
      if (node % CHECK_EVERY == 0) {
        checkGrowth(node);
      }
    }
    graph.countVisits(net.net());
    return graph;
  }

  private void addFirings(int node, int count) {
    if (!graph.reserve(count)) {
      throw tooManyMarkings();
    }
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += weights[i];
    }
    if (total == Double.POSITIVE_INFINITY) {
      // Scaling by a power of 2 leaves the ratios as they are.
      total = 0;
      for (int i = 0; i < count; i++) {
        weights[i] *= 0x1p-32;
        total += weights[i];
      }
    }
    MarkingTable nodes = graph.nodes;
    for (int i = 0; i < count; i++) {
      if (!net.firing().fire(enabled[i], nodes.page(node), nodes.offset(node), packed, 0)) {
        rule.fire(enabled[i], marking, fired);
        net.layout().pack(fired, packed, 0);
      }
      graph.addFiring(enabled[i], weights[i] / total, packed);
    }
    graph.finishNode(node);
  }

  /** Stops at the limit. Each time that the graph has doubled, it looks for an unbounded place. */
  private void checkGrowth(int node) {
    cancellation.check();
    if (graph.size() > MAX_MARKINGS) {
      throw tooManyMarkings();
    }
    if (Integer.bitCount(node) == 1) {
      int[] parents = new int[graph.size()];
      for (int source = node; source >= 0; source--) {
        for (int firing = graph.firstFiring(source);
            firing < graph.firstFiring(source + 1);
            firing++) {
          parents[graph.target(firing)] = source;
        }
      }
      parents[0] = MarkingTable.ABSENT;
      new SelfCoveringSearch(net.compiled(), graph.nodes, child -> parents[child])
          .refuseIfUnbounded(node + 1);
    }
  }

  private AnalysisException tooManyMarkings() {
    String names =
        IntStream.range(Math.max(0, graph.firings() - CHECK_EVERY), graph.firings())
            .map(graph::transition)
            .distinct()
            .sorted()
            .limit(8)
            .mapToObj(transition -> net.net().transitions().get(transition).toString())
            .collect(Collectors.joining(", "));
    return new AnalysisException(
        AnalysisException.Reason.TOO_LARGE,
        String.format(
            Locale.ROOT,
            "immediate firings of %s lead through more than %,d markings while no time passes, up"
                + " to %s",
            names,
            graph.size() - 1,
            net.net().describe(marking)),
        "give a capacity to any place that they fill, or different priorities to those that are"
            + " independent");
  }
}
