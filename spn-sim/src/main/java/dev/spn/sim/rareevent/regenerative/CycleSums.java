package dev.spn.sim.rareevent.regenerative;

/** The weighted sums of one stretch, such as a cycle. */
public final class CycleSums {
  public double time;

  /** The integral of the time since the stretch began. */
  public double age;

  /** The integral of the reward's deviation, or the firings that are counted. */
  public double reward;

  /** How often the event began. A path that ends there has it at most once. */
  public double hits;

  /** The sum of the times of those. */
  public double hitTimes;

  /** The hits by each of some rising times. */
  public final double[] hitsBy;

  private final double[] deadlines;

  public CycleSums(double... deadlines) {
    this.deadlines = deadlines;
    hitsBy = new double[deadlines.length];
  }

  /** The last of its times, or infinity if it has none. */
  public double horizon() {
    return deadlines.length == 0 ? Double.POSITIVE_INFINITY : deadlines[deadlines.length - 1];
  }

  public void addHits(double weight, double when) {
    hits += weight;
    hitTimes += weight * when;
    for (int i = deadlines.length - 1; i >= 0 && when <= deadlines[i]; i--) {
      hitsBy[i] += weight;
    }
  }
}
