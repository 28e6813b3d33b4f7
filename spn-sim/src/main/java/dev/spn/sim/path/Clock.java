package dev.spn.sim.path;

import org.jspecify.annotations.Nullable;

/** The delay of one busy server, running or finished. A transition's clocks form a list by age. */
class Clock {
  /** Its key in the event queue. */
  final int slot;

  /** The index of its transition. */
  int owner;

  /** The delay as it was drawn, in units of the transition's speed. */
  double drawn;

  /**
   * For a rate that changes between events, the integral of it that is still needed. Any other
   * clock has a deadline in the queue.
   */
  double remainingHazard;

  boolean finished;
  @Nullable Clock older;
  @Nullable Clock newer;
  @Nullable Clock nextFinished;

  Clock(int slot) {
    this.slot = slot;
  }
}
