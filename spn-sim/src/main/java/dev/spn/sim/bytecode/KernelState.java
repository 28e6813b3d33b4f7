package dev.spn.sim.bytecode;

import dev.spn.sim.random.RandomStream;

/** What a {@link GillespieKernel} takes and gives back. */
public final class KernelState {
  /** Changed in place. */
  public final int[] marking;

  /** The firings of each transition, which are added to. */
  public final long[] counts;

  /** Set to a positive number for each transition that was enabled. */
  public final double[] rateSums;

  /**
   * Each gauge's value in the last marking that was left, and its integral and falls, which are
   * added to.
   */
  public final double[] values;

  public final double[] integrals;
  public final double[] failures;
  public final RandomStream random;

  /** The firings that may still be made. */
  public int firingsLeft;

  /** The time that may pass, and on return the time that has. */
  public double time;

  /** The exponential draw for the next firing. */
  public double unitDelay;

  /** A burst on these arrays. */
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
