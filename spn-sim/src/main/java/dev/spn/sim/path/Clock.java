package dev.spn.sim.path;

import org.jspecify.annotations.Nullable;

/** One running or finished delay. A transition's clocks are linked by age. */
class Clock {
  /** Its name in the event queue. */
  final int slot;

  int owner;
  double drawn;

  /** What a hazard has yet to add up to. Other clocks have a deadline in the queue. */
  double remainingHazard;

  boolean finished;
  @Nullable Clock older;
  @Nullable Clock newer;
  @Nullable Clock nextFinished;

  Clock(int slot) {
    this.slot = slot;
  }
}
