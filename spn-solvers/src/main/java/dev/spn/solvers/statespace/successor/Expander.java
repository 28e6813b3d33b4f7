package dev.spn.solvers.statespace.successor;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.FiringRule;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.vanishing.VanishingElimination;
import dev.spn.solvers.statespace.vanishing.VanishingGraph;
import java.util.stream.IntStream;

/**
 * Finds the tangible successors of one tangible marking, for any net: it unpacks the marking, asks
 * the firing rule what is enabled, and eliminates the vanishing markings after each firing. Each
 * thread needs its own.
 */
public final class Expander {
  private static final int NO_TRANSITION = -1;

  private final SuccessorList successors;
  private final int[] marking;
  private final PackedNet net;
  private final FiringRule rule;
  private final VanishingElimination elimination;
  private final int[] enabled;
  private final double[] rates;
  private final int[] fired;
  private final long[] packed;

  /**
   * Sees each graph of vanishing markings, just after its exits were appended to the successors.
   */
  @FunctionalInterface
  public interface Observer {

    /** Ignores the graphs. */
    Observer NONE = (graph, rate) -> {};

    /** Receives a graph that is entered at this rate. The graph holds only during the call. */
    void eliminated(VanishingGraph graph, double rate);
  }

  /** An expander with an empty list of successors. */
  public Expander(PackedNet net, Cancellation cancellation) {
    this.net = net;
    this.rule = net.compiled().newRule();
    this.elimination = new VanishingElimination(net, rule, cancellation);
    this.successors = new SuccessorList(net.layout().words());
    this.marking = new int[net.layout().places()];
    this.fired = new int[net.layout().places()];
    this.enabled = new int[net.transitionCount()];
    this.rates = new double[net.transitionCount()];
    this.packed = new long[net.layout().words()];
  }

  /** The list to which the other methods append. The caller clears it. */
  public SuccessorList successors() {
    return successors;
  }

  /** Appends the tangible markings in which the net can start. */
  public void start(Observer observer) {
    net.layout().pack(net.net().initialMarking(), packed, 0);
    appendTangible(NO_TRANSITION, 1, observer);
  }

  /**
   * The probabilities of those markings, right after {@link #start}. One that underflows is kept
   * positive, so that its marking remains an initial state.
   */
  public double[] initialProbabilities() {
    return IntStream.range(0, successors.size())
        .mapToDouble(i -> Math.max(successors.probability(i), Double.MIN_NORMAL))
        .toArray();
  }

  /** Appends a state's successors, and returns how many timed transitions it enables. */
  public int expand(MarkingTable table, int state, Observer observer) {
    return expand(table.page(state), table.offset(state), observer);
  }

  /** As {@link #expand(MarkingTable, int, Observer)}, for the packed marking at an offset. */
  int expand(long[] page, int offset, Observer observer) {
    net.layout().unpack(page, offset, marking);
    int count = rule.timed(marking, enabled, rates);
    for (int i = 0; i < count; i++) {
      appendSuccessors(enabled[i], rates[i], page, offset, observer);
    }
    return count;
  }

  /** Appends a state's successors by one timed transition, which is enabled there at this rate. */
  public void follow(
      int transition, double rate, MarkingTable table, int state, Observer observer) {
    table.unpack(state, marking);
    appendSuccessors(transition, rate, table.page(state), table.offset(state), observer);
  }

  /** The packed marking must have been unpacked into {@link #marking}. */
  private void appendSuccessors(
      int transition, double rate, long[] page, int offset, Observer observer) {
    if (net.mayVanish(transition)) {
      fire(transition, page, offset, packed, 0);
      appendTangible(transition, rate, observer);
    } else {
      int at = successors.add(transition, rate, 1);
      fire(transition, page, offset, successors.markings(), at);
    }
  }

  private void fire(int transition, long[] from, int fromOffset, long[] to, int toOffset) {
    if (!net.firing().fire(transition, from, fromOffset, to, toOffset)) {
      rule.fire(transition, marking, fired);
      net.layout().pack(fired, to, toOffset);
    }
  }

  /**
   * Appends the marking in {@link #packed} if it is tangible, or else the exits that it leads to.
   */
  private void appendTangible(int transition, double rate, Observer observer) {
    VanishingGraph graph = elimination.eliminate(packed);
    if (graph != null) {
      graph.appendExits(transition, rate, successors);
      observer.eliminated(graph, rate);
    } else {
      int at = successors.add(transition, rate, 1);
      for (int i = 0; i < packed.length; i++) {
        successors.markings()[at + i] = packed[i];
      }
    }
  }
}
