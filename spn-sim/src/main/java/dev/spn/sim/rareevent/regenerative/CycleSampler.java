package dev.spn.sim.rareevent.regenerative;

import java.util.BitSet;

/**
 * Simulates weighted cycles, for one thread. The sums that it adds up have the same expectations as
 * those of plain simulation.
 */
public interface CycleSampler {
  /** The steps after which a path is taken never to return to the regeneration state. */
  int MAX_STEPS = 5_000_000;

  /** Moves to the random numbers of a replication. */
  void start(long replication);

  /** Simulates from the regeneration state until the path returns, or ends at the event. */
  void cycle(CycleSums into);

  /** Simulates from the initial marking to the regeneration state, or to an end at the event. */
  void initialCycle(CycleSums into);

  /** Simulates from the initial marking to the event, or to the horizon of the sums. */
  void mission(CycleSums into);

  /** The largest reward of one sojourn so far; infinite if the method cannot miss a larger one. */
  default double maxSojournReward() {
    return Double.POSITIVE_INFINITY;
  }

  /** Adds the transitions that were enabled on its paths, and those that fired. */
  void report(BitSet enabled, BitSet fired);
}
