package dev.spn.sim.firing;

import dev.spn.api.net.Assignment;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.sim.expression.ExpressionGraphBuilder;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One transition's enabling conditions and effect, for the simulator. Its formulas are registers of
 * the expression graph, and its fixed arcs are arrays of pairs: a place, then a number.
 */
public final class TransitionRule {
  /** Stands for a register that a transition does not have. */
  public static final int NONE = -1;

  /** Stands for an enabling degree where a guard, a rate or a weight has no valid value. */
  public static final int INVALID = -1;

  /** How a path decides when a transition fires. */
  public enum Kind {
    IMMEDIATE,

    /** Exponential, with no memory and no stream of its own, so it needs no clock. */
    RACING,

    /** Any other timed transition. It has a clock for each busy server. */
    CLOCKED
  }

  public final Transition transition;
  public final Kind kind;
  public final int servers;

  /** The weight of each fixed input arc. */
  public final int[] inputs;

  /** The most tokens that a place may hold, by a fixed inhibitor arc or its capacity. */
  public final int[] ceilings;

  /** What a firing adds to each place whose arcs are fixed. */
  public final int[] changes;

  public final @Nullable VaryingArcs varying;

  /** The registers of its guard and, unless it is racing, of its weight; or {@link #NONE}. */
  public final int guard;

  public final int weight;

  /** The register of one server's rate, if the delay is exponential. */
  public final int rate;

  /** Whether that rate changes between events: a hazard rate, which has to be integrated. */
  public final boolean isHazard;

  /** The register of the value that each of its assignments sets. */
  public final int[] assignments;

  /** The transitions whose clocks it restarts. */
  public final int[] resets;

  /** Under {@code blocking after}, the most tokens that a place may hold for it to fire. */
  private final int[] blockingCeilings;

  TransitionRule(CompiledNet compiled, Transition transition, ExpressionGraphBuilder graph) {
    this.transition = transition;
    ArcPartition arcs = new ArcPartition(transition, graph);
    inputs = arcs.inputs.build().toArray();
    ceilings = arcs.ceilings.build().toArray();
    blockingCeilings = arcs.blockingCeilings.build().toArray();
    changes = arcs.changes.build().toArray();
    varying = arcs.varying();
    guard = transition.guard().map(graph::addCondition).orElse(NONE);
    rate = compiled.rate(transition).map(graph::add).orElse(NONE);
    isHazard = rate != NONE && graph.variesWithTime(rate);
    assignments =
        transition.assignments().stream().map(Assignment::value).mapToInt(graph::add).toArray();
    resets = transition.resets().stream().mapToInt(Integer::intValue).toArray();
    if (transition.isImmediate()) {
      kind = Kind.IMMEDIATE;
    } else {
      boolean remembers = compiled.memory(transition).changesRemainder() || arcs.canBeBlocked();
      kind =
          rate == NONE || isHazard || remembers || transition.seed().isPresent()
              ? Kind.CLOCKED
              : Kind.RACING;
    }
    weight = kind == Kind.RACING ? NONE : graph.addWeight(transition.weight());
    servers =
        kind == Kind.IMMEDIATE
            ? 1
            : (int) Math.min(Integer.MAX_VALUE, wholeValue(transition.servers()));
  }

  /** The value of a constant such as a priority or a seed. */
  public static long wholeValue(Expression constant) {
    return Math.round(constant.constantValue().orElseThrow());
  }

  /** A degree that the arcs allow, under a guard of this value: itself, 0 or {@link #INVALID}. */
  public static int guarded(int degree, double guard) {
    return guard == 0 ? 0 : Double.isNaN(guard) && degree > 0 ? INVALID : degree;
  }

  /**
   * An immediate transition's weight, or an exponential one's total rate, at a degree; 0 if it is
   * disabled, and NaN if a formula is invalid.
   */
  public static double intensity(int degree, double perServer) {
    if (degree != INVALID && perServer >= 0 && perServer < Double.POSITIVE_INFINITY) {
      return degree * perServer;
    }
    return degree == 0 ? 0 : Double.NaN;
  }

  /** The most servers that can be busy. Without an input arc, that is one. */
  public int maxDegree() {
    return inputs.length == 0 && varying == null ? Math.min(1, servers) : servers;
  }

  boolean hasExtras() {
    return varying != null
        || resets.length > 0
        || assignments.length > 0
        || blockingCeilings.length > 0;
  }

  /** Lowers a positive degree to what the varying arcs allow, or returns {@link #INVALID}. */
  int limitByVaryingArcs(int most, int[] marking, double[] values) {
    return varying == null ? most : varying.degree(marking, values, most, inputs.length > 0);
  }

  /** Whether the output places have room for a firing that waits under {@code blocking after}. */
  public boolean hasRoom(int[] marking, double[] values) {
    for (int i = 0; i < blockingCeilings.length; i += 2) {
      if (marking[blockingCeilings[i]] > blockingCeilings[i + 1]) {
        return false;
      }
    }
    return varying == null || varying.hasRoom(marking, values);
  }

  /** The places that a firing may change. */
  public IntStream changedPlaces() {
    return IntStream.concat(
        places(changes), varying == null ? IntStream.empty() : varying.places());
  }

  /** Whether more tokens in a place can only raise its degree, and change nothing else. */
  public boolean isMonotoneIn(int place) {
    return varying == null
        && place != guard
        && place != rate
        && place != weight
        && places(ceilings).noneMatch(other -> other == place);
  }

  /** The registers that decide whether it is enabled, and its rate or weight. */
  IntStream registers() {
    return Stream.of(
            places(inputs),
            places(ceilings),
            places(blockingCeilings),
            IntStream.of(guard, rate, weight),
            varying == null ? IntStream.empty() : varying.registers())
        .flatMapToInt(Function.identity())
        .filter(register -> register != NONE)
        .distinct();
  }

  private static IntStream places(int[] pairs) {
    return IntStream.range(0, pairs.length / 2).map(i -> pairs[2 * i]);
  }
}
