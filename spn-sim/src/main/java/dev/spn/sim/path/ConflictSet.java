package dev.spn.sim.path;

import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.TieBreaking;
import dev.spn.sim.firing.TransitionRule;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The immediate transitions that are enabled, or the timed ones whose delays are over: the
 * <em>candidates</em>. It resolves their conflict by priority, and then at random by weight.
 */
abstract sealed class ConflictSet permits SmallConflictSet, LargeConflictSet {
  /** Each transition's weight; 0 unless it is a candidate. */
  final double[] weights;

  final TieBreaking ties;
  final PathStreams streams;

  /** Where it marks the candidates of the highest priority, which have had a chance to fire. */
  final boolean[] wasEnabled;

  /** The number of candidates. */
  int size;

  ConflictSet(TieBreaking ties, PathStreams streams, boolean[] wasEnabled) {
    this.ties = ties;
    this.streams = streams;
    this.wasEnabled = wasEnabled;
    weights = new double[wasEnabled.length];
  }

  /** An empty set for the transitions of one kind. */
  static ConflictSet of(
      FiringTables tables, TransitionRule.Kind kind, PathStreams streams, boolean[] wasEnabled) {
    Map<Long, IntStream.Builder> byPriority = new TreeMap<>(Comparator.reverseOrder());
    int members = 0;
    for (TransitionRule rule : tables.rules) {
      if (rule.kind == kind) {
        int index = rule.transition.index();
        long priority =
            (TransitionRule.wholeValue(rule.transition.priority()) << Integer.SIZE)
                + tables.ties.rank(index);
        byPriority.computeIfAbsent(priority, key -> IntStream.builder()).add(index);
        members++;
      }
    }
    List<int[]> levels =
        byPriority.values().stream().map(level -> level.build().toArray()).toList();
    return members <= Long.SIZE
        ? new SmallConflictSet(levels, tables.ties, streams, wasEnabled)
        : new LargeConflictSet(levels, tables.ties, streams, wasEnabled);
  }

  final boolean isEmpty() {
    return size == 0;
  }

  /** Sets a transition's weight: 0 if it cannot fire, and NaN if the weight is invalid. */
  abstract void set(int transition, double weight);

  /**
   * One of the candidates, or {@link TransitionRule#INVALID}. The draw comes from the stream of the
   * first candidate that has its own, or else from the shared one.
   */
  abstract int choose();

  /** Records the first and the last candidate as the rivals of a watched winner. */
  final void recordTie(int winner, int first, int last) {
    if (first != winner && ties.watches(first)) {
      ties.recordTie(winner, first);
    }
    if (last != winner && ties.watches(last)) {
      ties.recordTie(winner, last);
    }
  }
}
