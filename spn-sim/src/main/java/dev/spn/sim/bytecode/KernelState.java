package dev.spn.sim.bytecode;

import dev.spn.sim.random.RandomStream;

/** What a {@link GillespieKernel} takes and gives back. */
public final class KernelState {
  /** Changed in place. */
  public final int[] marking;

  /** The firings of each transition, which are added to. */
  public final long[] counts;

  /** Set to a positive number for each transition that was enabled. */
  public final double[] exposures;

  /**
   * Each gauge's value in the last marking that was left, and its integral and falls, which are
   * added to.
   */
  public final double[] values;

  public final double[] areas;
  public final double[] falls;
  public final RandomStream random;

  /** The firings that may still be made. */
  public int steps;

  /** The time that may pass, and on return the time that has. */
  public double time;

  /** The exponential draw for the next firing. */
  public double work;

  /** A burst on these arrays. */
  public KernelState(
      int[] marking,
      long[] counts,
      double[] values,
      double[] areas,
      double[] falls,
      RandomStream random) {
    this.marking = marking;
    this.counts = counts;
    this.exposures = new double[counts.length];
    this.values = values;
    this.areas = areas;
    this.falls = falls;
    this.random = random;
  }
}
