package dev.spn.sim.rareevent.importancesampling;

/** The process that an importance sampler drives: its marking, and the lengths of its sojourns. */
interface BiasedProcess {
  /** From {@link #sojourn}: the horizon came first. */
  int HORIZON = -1;

  /** From {@link #sojourn}: nothing can ever happen again. */
  int DEAD = -2;

  /** From {@link #sojourn}: an exponential transition fires, which the mixture is to choose. */
  int RACE = -3;

  /** Starts in a marking, with new clocks. */
  void begin(int[] marking, BalanceHeuristic mixture);

  /** The marking, which must not be changed. */
  int[] marking();

  /** Whether the future depends on the marking alone. */
  boolean isRegenerationPoint();

  /**
   * Stays in a tangible marking for at most the time that is left, and multiplies the mixture's
   * likelihood ratios by those of the sojourn's length.
   *
   * @param mayForce whether the sojourn may be forced to end in time; see {@link
   *     #forcingProbability}
   * @return the transition whose general delay is over, or one of the constants
   */
  int sojourn(PathStep step, BalanceHeuristic mixture, double left, boolean mayForce);

  /** The length of the last sojourn, or its mean where only that matters. */
  double elapsed();

  /** The probability that all the forced sojourns would have ended in time without forcing. */
  double forcingProbability();

  void fire(int transition);

  /** Reports the firings that have not been counted yet. */
  default void finish() {}
}
