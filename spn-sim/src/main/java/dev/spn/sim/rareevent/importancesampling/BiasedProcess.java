package dev.spn.sim.rareevent.importancesampling;

/** The marking of a biased path, and how its stays end. */
interface BiasedProcess {
  /** From {@link #stay}: the horizon came first. */
  int HORIZON = -1;

  /** Nothing can ever happen. */
  int DEAD = -2;

  /** The mixture is to choose a transition. */
  int RACE = -3;

  /** Starts in a marking, with fresh clocks. */
  void begin(int[] marking, BalanceHeuristic mixture);

  /** The marking, which must not be changed. */
  int[] marking();

  /** Whether the future depends on the marking alone. */
  boolean isFresh();

  /**
   * Stays in a tangible marking for at most some time, and multiplies the mixture's odds by those
   * of the stay's length.
   *
   * @param mayForce whether the stay may be forced to end in time; see {@link #chanceInTime}
   * @return the transition whose delay is over, or one of the constants
   */
  int stay(PathStep step, BalanceHeuristic mixture, double left, boolean mayForce);

  /** The length of the last stay, or its mean where nothing depends on more. */
  double elapsed();

  /** The chance that the stays that were forced would all have ended in time. */
  double chanceInTime();

  void fire(int transition);

  /** Books the work that is not counted yet. */
  default void finish() {}
}
