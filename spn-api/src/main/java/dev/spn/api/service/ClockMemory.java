package dev.spn.api.service;

import java.util.OptionalDouble;

/**
 * What a transition's delay remembers when the transition is disabled before it fires. Solvers go
 * by these methods, never by a policy's name, so a new policy works with all of them.
 */
public interface ClockMemory {
  /**
   * The delay that is left when a transition is enabled again, or empty to draw anew.
   *
   * @param drawn the whole delay as it was drawn
   * @param remaining what was left of it when the transition was disabled
   */
  OptionalDouble resume(double drawn, double remaining);

  /**
   * Whether {@link #resume} can return a delay other than {@code remaining}, as preemptive repeat
   * identical does. Returning empty does not count. If it can, not even an exponential delay is
   * memoryless, and the net is no Markov chain.
   */
  boolean changesRemainder();

  /** Whether a running delay is drawn anew after every firing in the net. */
  default boolean redrawsAfterEveryFiring() {
    return false;
  }
}
