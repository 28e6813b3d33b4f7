package dev.spn.api.service;

import java.util.OptionalDouble;

/** What a delay remembers when it is interrupted. Engines ask these questions, never for a name. */
public interface ClockMemory {
  /**
   * The delay that is left when a transition is enabled again, or empty to draw anew.
   *
   * @param drawn the whole delay as it was drawn
   * @param remaining what was left of it when the transition was disabled
   */
  OptionalDouble resume(double drawn, double remaining);

  /**
   * Whether {@link #resume} can give a delay other than the remainder; drawing anew does not count.
   * Then no delay is memoryless.
   */
  boolean changesRemainder();

  /** Whether a running delay is drawn anew after every firing in the net. */
  default boolean redrawsAfterEveryFiring() {
    return false;
  }
}
