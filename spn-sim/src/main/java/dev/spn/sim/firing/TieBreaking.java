package dev.spn.sim.firing;

import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The equal deadlines of some paths: in which order they fire where priorities leave that open, and
 * which of them were left to chance. All threads share it.
 */
public final class TieBreaking {
  private final BitSet watched;
  private final int[] ranks;

  /** For each transition, the first and the last of those that it tied with; -1 if none. */
  private final AtomicIntegerArray firstRivals;

  private final AtomicIntegerArray lastRivals;

  /** Two transitions that were due at one instant, by index. */
  public record Pair(int first, int second) {}

  private TieBreaking(BitSet watched, int[] ranks) {
    this.watched = watched;
    this.ranks = ranks;
    int[] none = IntStream.range(0, watched.length()).map(t -> -1).toArray();
    firstRivals = new AtomicIntegerArray(none);
    lastRivals = new AtomicIntegerArray(none);
  }

  /** They are settled at random, and those among these transitions are noted. */
  public static TieBreaking watching(BitSet transitions) {
    return new TieBreaking((BitSet) transitions.clone(), new int[0]);
  }

  /** Of transitions with one priority, that of the highest rank fires first. */
  public static TieBreaking ranked(int... ranks) {
    return new TieBreaking(new BitSet(), ranks.clone());
  }

  /** A transition's rank. */
  public int rank(int transition) {
    return transition < ranks.length ? ranks[transition] : 0;
  }

  /** Whether the ties of a transition are noted. */
  public boolean watches(int transition) {
    return watched.get(transition);
  }

  /** Notes that chance let a watched transition fire before another. */
  public void recordTie(int winner, int rival) {
    int first = firstRivals.get(winner);
    if (first < 0 || rival < first) {
      firstRivals.accumulateAndGet(winner, rival, (a, b) -> a < 0 ? b : Math.min(a, b));
    }
    if (rival > lastRivals.get(winner)) {
      lastRivals.accumulateAndGet(winner, rival, Math::max);
    }
  }

  /** Pairs that tied, in an order that does not depend on the threads. */
  public List<Pair> pairs() {
    return watched.stream()
        .boxed()
        .flatMap(
            t ->
                Stream.of(firstRivals.get(t), lastRivals.get(t))
                    .filter(rival -> rival >= 0)
                    .map(rival -> new Pair(Math.min(t, rival), Math.max(t, rival))))
        .distinct()
        .toList();
  }
}
