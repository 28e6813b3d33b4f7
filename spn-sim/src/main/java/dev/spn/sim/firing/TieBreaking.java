package dev.spn.sim.firing;

import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How equal deadlines of equal priority are settled: in a fixed order, or at random with a record
 * of which transitions tied. All threads share one instance.
 */
public final class TieBreaking {
  private final BitSet watched;
  private final int[] ranks;

  /** For each transition, the lowest and the highest index that it tied with; -1 if none. */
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

  /** Ties are settled at random, and those among the given transitions are recorded. */
  public static TieBreaking watching(BitSet transitions) {
    return new TieBreaking((BitSet) transitions.clone(), new int[0]);
  }

  /**
   * Of transitions with equal priority, that of the highest rank fires first. Equal ranks are
   * settled at random, and a transition past the end of the array has the rank 0.
   */
  public static TieBreaking ranked(int... ranks) {
    return new TieBreaking(new BitSet(), ranks.clone());
  }

  /** A transition's rank. */
  public int rank(int transition) {
    return transition < ranks.length ? ranks[transition] : 0;
  }

  /** Whether a transition's ties are recorded. */
  public boolean watches(int transition) {
    return watched.get(transition);
  }

  /** Records that chance let one watched transition fire before another. */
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
