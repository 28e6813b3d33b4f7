package dev.spn.sim.bytecode;

import dev.spn.sim.random.RandomStream;

/** The arguments and the results of {@link GillespieKernel#run}. The arrays are the path's own. */
public final class KernelState {
  /** The marking, which is changed in place. */
  public final int[] marking;

  /** The firings of each transition. A run adds to them. */
  public final long[] counts;

  /** Each transition's rates summed over the markings visited: positive if it was ever enabled. */
  public final double[] rateSums;

  /** Each condition's value in the last marking that was left. Other rewards' are not updated. */
  public final double[] values;

  /** Each reward's integral over time. A run adds to them. */
  public final double[] integrals;

  /** How often each condition has gone from true to false. A run adds to them. */
  public final double[] failures;

  public final RandomStream random;

  /** How many more firings may be made. A run counts it down. */
  public int firingsLeft;

  /** The time that may pass; on return, the time that has passed. */
  public double time;

  /** The exponential draw of mean 1 that times the next firing. */
  public double unitDelay;

  /** A state that works on these arrays, without copying them. */
  public KernelState(
      int[] marking,
      long[] counts,
      double[] values,
      double[] integrals,
      double[] failures,
      RandomStream random) {
    this.marking = marking;
    this.counts = counts;
    this.rateSums = new double[counts.length];
    this.values = values;
    this.integrals = integrals;
    this.failures = failures;
    this.random = random;
  }
}
