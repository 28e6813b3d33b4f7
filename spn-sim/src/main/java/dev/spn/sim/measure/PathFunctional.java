package dev.spn.sim.measure;

/** A random variable whose value is determined by a sample path over the interval [0, t]. */
public enum PathFunctional {
  /** The reward at t. */
  VALUE(OutputProcess.REWARD),

  /** The integral of the reward. */
  INTEGRAL(OutputProcess.REWARD),

  /** That integral divided by t, or the reward itself if t is 0. */
  TIME_AVERAGE(OutputProcess.REWARD),

  /** The number of firings of the counted transitions. */
  FIRING_COUNT(OutputProcess.FIRINGS),

  /** 1 if the condition has held throughout, and otherwise 0. */
  SURVIVAL_INDICATOR(OutputProcess.CONDITION),

  /** 1 if the condition has failed at least once, and otherwise 0. */
  FAILURE_INDICATOR(OutputProcess.CONDITION);

  final OutputProcess output;

  PathFunctional(OutputProcess output) {
    this.output = output;
  }
}
