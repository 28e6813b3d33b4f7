package dev.spn.sim.rareevent.importancesampling;

/**
 * One way to bias the rates, for one thread. It may depend on all of the path so far. It sees the
 * paths that other proposals draw too, to say how likely it would have been to draw them.
 */
interface Proposal {
  /** A path begins, whose hits count up to a horizon that may be infinite. */
  default void begin(double horizon) {}

  /** Writes a rate for each enabled transition, and then the rate of cutting the path off. */
  void bias(PathStep step, double[] biased);

  /**
   * The path takes one of the enabled transitions, by its index; -1 for a delay that had waited.
   */
  default void taken(PathStep step, int index) {}

  /** Whether it draws general delays as {@link TailSampling} does. */
  default boolean drawsTails() {
    return false;
  }

  /** What it adds to the rate of leaving a marking, so that a mission's paths hit in time. */
  default double discount() {
    return 0;
  }
}
