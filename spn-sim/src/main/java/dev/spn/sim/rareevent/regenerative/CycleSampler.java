package dev.spn.sim.rareevent.regenerative;

import java.util.BitSet;

/** One thread's way to play weighted paths, whose tallies have the means of plain ones. */
public interface CycleSampler {
  /** The events after which a path is taken never to come home. */
  int MOST_STEPS = 5_000_000;

  /** Goes to the random numbers of a replication. */
  void start(long replication);

  /** From home until it is back, or has ended at the event. */
  void cycle(CycleSums into);

  /** The same from the initial marking. */
  void leadIn(CycleSums into);

  /** From the initial marking to the event, or to the tally's horizon. */
  void mission(CycleSums into);

  /** The most that a path has earned in one stay, where a richer stay may have been missed. */
  default double mostEarned() {
    return Double.POSITIVE_INFINITY;
  }

  /** Adds the transitions that had a chance to fire, and those that did. */
  void report(BitSet enabled, BitSet fired);
}
