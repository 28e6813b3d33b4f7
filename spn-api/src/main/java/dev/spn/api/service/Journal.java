package dev.spn.api.service;

import dev.spn.api.statespace.StateCounts;
import java.util.function.Supplier;

/**
 * Records the statistics that a run's results show, whichever solver did the work: the size of the
 * state space, the firings and the time of each phase.
 */
@Service("dev.spn:spn-core")
public interface Journal {
  /** Records that a state space of this size was built. */
  void explored(StateCounts counts);

  /** Adds to the number of simulated firings. */
  void fired(long firings);

  /**
   * Records a recurrent marking of a net whose initial marking is transient. The run then warns if
   * a transition that should go on firing has stopped for good there.
   */
  default void recurrent(int[] marking) {}

  /**
   * Does the work, and adds its time to the phase of this name. The time of a nested call counts
   * only for the inner phase.
   */
  <T> T timed(String phase, Supplier<T> work);
}
