package dev.spn.api.service;

import dev.spn.api.statespace.StateCounts;
import java.util.function.Supplier;

/** Takes the facts about a run that belong in its results, whichever solver asked for the work. */
@Service("dev.spn:spn-core")
public interface Journal {
  /** A state space of this size was built. */
  void explored(StateCounts counts);

  /** A simulation made so many firings. */
  void fired(long firings);

  /**
   * The net left its initial marking for good, and has this one in the long run. The run then warns
   * if a transition that should go on firing has stopped there.
   */
  default void recurrent(int[] marking) {}

  /** Does the work, and books its time under a phase. Time in a nested phase counts there alone. */
  <T> T timed(String phase, Supplier<T> work);
}
