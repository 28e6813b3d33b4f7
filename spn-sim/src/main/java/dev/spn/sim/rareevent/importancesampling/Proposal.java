package dev.spn.sim.rareevent.importancesampling;

/**
 * A change of measure: one way to bias the rates, for one thread. The bias may depend on the whole
 * path so far. It also sees the paths of other proposals, to give their likelihood under it.
 */
interface Proposal {
  /** A path begins, whose hits count up to a horizon that may be infinite. */
  default void begin(double horizon) {}

  /** Writes a rate for each enabled transition, and then the rate of cutting the path off. */
  void bias(PathStep step, double[] biased);

  /**
   * The path takes the enabled transition at this index; -1 for a due clock that is not among them.
   */
  default void taken(PathStep step, int index) {}

  /** Whether it draws general delays as {@link TailSampling} does. */
  default boolean drawsTails() {
    return false;
  }

  /** What it adds to every marking's exit rate, so that a mission's paths hit in time. */
  default double discount() {
    return 0;
  }
}
