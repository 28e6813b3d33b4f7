package dev.spn.sim.firing;

import dev.spn.api.net.Arc;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A transition's arcs whose weights depend on the marking, the time or a settable parameter. */
public final class VaryingArcs {
  /** Stands for any weight that no place can hold. */
  private static final long TOO_MANY = 1L << 40;

  private final Flow[] flows;
  private final Inhibitor[] inhibitors;
  private final boolean blocksAfter;

  /**
   * A place, the registers of the weights taken from and given to it, its capacity, and whether the
   * weight taken is always 0.
   */
  public record Flow(int place, int taken, int given, long capacity, boolean takesNone) {
    /** What the enabling degree depends on. An output place matters only if it has a capacity. */
    IntStream registers() {
      return takesNone && capacity >= TOO_MANY
          ? IntStream.of(given)
          : IntStream.of(place, taken, given);
    }
  }

  /** A place, and the register of its inhibitor arc's weight. */
  record Inhibitor(int place, int threshold) {}

  VaryingArcs(List<Flow> flows, List<Inhibitor> inhibitors, boolean blocksAfter) {
    this.flows = flows.toArray(new Flow[0]);
    this.inhibitors = inhibitors.toArray(new Inhibitor[0]);
    this.blocksAfter = blocksAfter;
  }

  /** The number of flows: places whose input or output arc varies. */
  public int size() {
    return flows.length;
  }

  /** The place of a flow. */
  public int place(int flow) {
    return flows[flow].place;
  }

  /** The places whose input or output arc varies. */
  public List<Flow> flows() {
    return List.of(flows);
  }

  /** Whether the weights can disable it only by a lack of tokens: no inhibitor, and no capacity. */
  public boolean limitsOnlyByInputs() {
    return inhibitors.length == 0 && Stream.of(flows).allMatch(flow -> flow.capacity >= TOO_MANY);
  }

  /** What a firing adds to the place of a flow. */
  public long change(int flow, double[] values) {
    return tokens(values[flows[flow].given]) - tokens(values[flows[flow].taken]);
  }

  /**
   * The enabling degree, given that the servers and the fixed arcs allow {@code most}; or {@link
   * TransitionRule#INVALID}.
   */
  int degree(int[] marking, double[] values, int most, boolean hasFixedInput) {
    long degree = most;
    boolean hasInput = hasFixedInput;
    for (Flow flow : flows) {
      long taken = tokens(values[flow.taken]);
      if (taken < 0 || taken > marking[flow.place]) {
        return taken < 0 ? TransitionRule.INVALID : 0;
      }
      if (taken > 0) {
        degree = Math.min(degree, marking[flow.place] / (int) taken);
        hasInput = true;
      }
    }
    for (Inhibitor inhibitor : inhibitors) {
      long threshold = tokens(values[inhibitor.threshold]);
      if (marking[inhibitor.place] >= threshold) {
        return threshold < 0 ? TransitionRule.INVALID : 0;
      }
    }
    for (Flow flow : flows) {
      if (tokens(values[flow.given]) < 0) {
        return TransitionRule.INVALID;
      }
    }
    if (!blocksAfter && !hasRoom(marking, values)) {
      return 0;
    }
    return hasInput ? (int) degree : 1;
  }

  boolean hasRoom(int[] marking, double[] values) {
    for (int i = 0; i < flows.length; i++) {
      if (flows[i].capacity < TOO_MANY
          && marking[flows[i].place] + change(i, values) > flows[i].capacity) {
        return false;
      }
    }
    return true;
  }

  IntStream places() {
    return Stream.of(flows).mapToInt(Flow::place);
  }

  IntStream registers() {
    return IntStream.concat(
        Stream.of(flows).flatMapToInt(Flow::registers),
        Stream.of(inhibitors).flatMapToInt(arc -> IntStream.of(arc.place, arc.threshold)));
  }

  private static long tokens(double weight) {
    int whole = (int) weight;
    if (whole == weight && whole >= 0) {
      return whole;
    }
    return weight >= 0x1p31 ? TOO_MANY : Arc.tokens(weight);
  }
}
