package dev.spn.solvers.statespace.successor;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.FiringRule;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.vanishing.VanishingGraph;
import java.util.Arrays;

/** Finds the tangible successors of tangible markings. Each thread has its own. */
public final class Expander {
  private static final int NO_TRANSITION = -1;

  public final SuccessorList successors;

  /** The marking that was expanded last. */
  public final int[] marking;

  private final PackedNet net;
  private final FiringRule rule;
  private final VanishingGraph vanishing;
  private final int[] enabled;
  private final double[] rates;
  private final int[] fired;
  private final long[] packed;

  /** Sees each graph of vanishing markings while it exists. */
  @FunctionalInterface
  public interface Observer {
    Observer NONE = (graph, rate) -> {};

    /** The graph is entered at this rate. */
    void resolved(VanishingGraph graph, double rate);
  }

  public Expander(PackedNet net, Cancellation cancellation) {
    this.net = net;
    this.rule = net.compiled.newRule();
    this.vanishing = new VanishingGraph(net, rule, cancellation);
    this.successors = new SuccessorList(net.layout.words);
    this.marking = new int[net.layout.places()];
    this.fired = new int[net.layout.places()];
    this.enabled = new int[net.mayVanish.length];
    this.rates = new double[net.mayVanish.length];
    this.packed = new long[net.layout.words];
  }

  /** Appends the tangible markings that the net starts in. */
  public void start(Observer observer) {
    net.layout.pack(net.net.initialMarking(), packed, 0);
    resolve(NO_TRANSITION, 1, observer);
  }

  /**
   * The chances of those markings, right after {@link #start}. One that underflows stays a start.
   */
  public double[] initialProbabilities() {
    return Arrays.stream(successors.probabilities, 0, successors.count)
        .map(chance -> Math.max(chance, Double.MIN_NORMAL))
        .toArray();
  }

  /** Appends a state's successors, and returns how many timed transitions it enables. */
  public int expand(MarkingTable table, int state, Observer observer) {
    return expand(table.page(state), table.offset(state), observer);
  }

  /** The same for a packed marking. */
  int expand(long[] page, int offset, Observer observer) {
    net.layout.unpack(page, offset, marking);
    int count = rule.timed(marking, enabled, rates);
    for (int i = 0; i < count; i++) {
      follow(enabled[i], rates[i], page, offset, observer);
    }
    return count;
  }

  /**
   * Appends the successors by one enabled transition. {@link #marking} must hold the marking too.
   */
  public void follow(int transition, double rate, long[] page, int offset, Observer observer) {
    if (net.mayVanish[transition]) {
      fire(transition, page, offset, packed, 0);
      resolve(transition, rate, observer);
    } else {
      int at = successors.add(transition, rate, 1);
      fire(transition, page, offset, successors.markings, at);
    }
  }

  private void fire(int transition, long[] from, int fromOffset, long[] to, int toOffset) {
    if (!net.firing.fire(transition, from, fromOffset, to, toOffset)) {
      rule.fire(transition, marking, fired);
      net.layout.pack(fired, to, toOffset);
    }
  }

  private void resolve(int transition, double rate, Observer observer) {
    if (vanishing.explore(packed)) {
      vanishing.appendExits(transition, rate, successors);
      observer.resolved(vanishing, rate);
    } else {
      int at = successors.add(transition, rate, 1);
      for (int i = 0; i < packed.length; i++) {
        successors.markings[at + i] = packed[i];
      }
    }
  }
}
