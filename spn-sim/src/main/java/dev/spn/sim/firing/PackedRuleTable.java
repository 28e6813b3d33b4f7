package dev.spn.sim.firing;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The fixed parts of all {@link TransitionRule}s in one array, so that in a large net a transition
 * costs about one cache line. Each row is a header, and then the pairs of its inputs, its ceilings
 * and its changes.
 */
public final class PackedRuleTable {
  private static final int KIND = 0;
  private static final int SERVERS = 1;
  private static final int INTENSITY = 2;
  private static final int INPUTS_END = 3;
  private static final int CEILINGS_END = 4;
  private static final int END = 5;
  private static final int GUARD = 6;
  private static final int HEADER = 7;

  /** Added to the kind of a rule that does not fit in its row; see {@link #hasExtras}. */
  private static final int HAS_EXTRAS = 4;

  private final TransitionRule[] rules;
  private final int[] rowStarts;
  private final int[] cells;

  /** Receives the changes that a firing makes to the marking. */
  @FunctionalInterface
  public interface ChangeSink {
    /** Adds tokens to a place. The change is not 0. */
    void add(int transition, int place, long change);
  }

  PackedRuleTable(TransitionRule[] rules) {
    this.rules = rules;
    rowStarts = new int[rules.length];
    IntStream.Builder all = IntStream.builder();
    int end = 0;
    for (int t = 0; t < rules.length; t++) {
      TransitionRule rule = rules[t];
      rowStarts[t] = end;
      int inputsEnd = end + HEADER + rule.inputs.length;
      end = inputsEnd + rule.ceilings.length + rule.changes.length;
      all.add(code(rule.kind) + (rule.hasExtras() ? HAS_EXTRAS : 0))
          .add(rule.maxDegree())
          .add(rule.kind == TransitionRule.Kind.IMMEDIATE ? rule.weight : rule.rate)
          .add(inputsEnd)
          .add(inputsEnd + rule.ceilings.length)
          .add(end)
          .add(rule.guard);
      Stream.of(rule.inputs, rule.ceilings, rule.changes).flatMapToInt(IntStream::of).forEach(all);
    }
    cells = all.build().toArray();
  }

  /** Whether a transition is of this kind. */
  public boolean is(int transition, TransitionRule.Kind kind) {
    return (cells[rowStarts[transition] + KIND] & (HAS_EXTRAS - 1)) == code(kind);
  }

  private static int code(TransitionRule.Kind kind) {
    return kind == TransitionRule.Kind.IMMEDIATE ? 0 : kind == TransitionRule.Kind.RACING ? 1 : 2;
  }

  /** Whether it has a varying arc, a reset, an assignment, or a place that can block its firing. */
  public boolean hasExtras(int transition) {
    return cells[rowStarts[transition] + KIND] >= HAS_EXTRAS;
  }

  /**
   * How many of its servers the arcs and the guard keep busy, or {@link TransitionRule#INVALID}.
   * Its rate or weight is not looked at.
   */
  public int degree(int transition, int[] marking, double[] values) {
    int row = rowStarts[transition];
    int degree = cells[row + SERVERS];
    int at = row + HEADER;
    // Testing with != keeps the JIT from unrolling these loops, which run once or twice.
    for (int end = cells[row + INPUTS_END]; at != end; at += 2) {
      int tokens = marking[cells[at]];
      degree = Math.min(degree, cells[at + 1] == 1 ? tokens : tokens / cells[at + 1]);
    }
    for (int end = cells[row + CEILINGS_END]; at != end; at += 2) {
      degree &= ~(cells[at + 1] - marking[cells[at]]) >> 31;
    }
    int guard = cells[row + GUARD];
    double guardValue = guard == TransitionRule.NONE ? 1 : values[guard];
    if (cells[row + KIND] >= HAS_EXTRAS && degree > 0 && guardValue != 0) {
      degree = rules[transition].limitByVaryingArcs(degree, marking, values);
    }
    return TransitionRule.guarded(degree, guardValue);
  }

  /** The first place with too few tokens for its fixed arc, or {@link TransitionRule#NONE}. */
  public int lackingInput(int transition, int[] marking) {
    int row = rowStarts[transition];
    for (int at = row + HEADER, end = cells[row + INPUTS_END]; at != end; at += 2) {
      if (marking[cells[at]] < cells[at + 1]) {
        return cells[at];
      }
    }
    return TransitionRule.NONE;
  }

  /** A transition's {@linkplain TransitionRule#intensity weight or total rate} in a marking. */
  public double intensity(int transition, int[] marking, double[] values) {
    return TransitionRule.intensity(
        degree(transition, marking, values), values[cells[rowStarts[transition] + INTENSITY]]);
  }

  /** Reports what a firing changes by its fixed arcs. */
  public void applyChanges(int transition, ChangeSink sink) {
    int row = rowStarts[transition];
    for (int at = cells[row + CEILINGS_END], end = cells[row + END]; at != end; at += 2) {
      sink.add(transition, cells[at], cells[at + 1]);
    }
  }
}
