package dev.spn.sim.measure;

/** The stochastic process that a problem observes along a sample path. */
public enum OutputProcess {
  /** A real function of the marking. */
  REWARD,

  /** A truth function of the marking. A failure is a change from true to false. */
  CONDITION,

  /** The counting process of the firings of some transitions. */
  FIRINGS
}
