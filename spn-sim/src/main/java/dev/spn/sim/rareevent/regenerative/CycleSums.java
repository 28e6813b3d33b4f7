package dev.spn.sim.rareevent.regenerative;

/** The weighted sums of one cycle, or of one mission from the initial marking. */
public final class CycleSums {

  /** The length of the cycle. */
  public double time;

  /** The integral of the time since the cycle began. */
  public double ageIntegral;

  /** The integral of the reward less its usual value, or the number of counted firings. */
  public double reward;

  /** How often the event began: at most once on a path that ends there. */
  public double hits;

  /** The sum of the times of the hits. */
  public double hitTimeSum;

  /** The hits by each of the deadlines. */
  public final double[] hitsBy;

  private final double[] deadlines;

  /** Empty sums, with some rising times by which hits are counted separately. */
  public CycleSums(double... deadlines) {
    this.deadlines = deadlines;
    hitsBy = new double[deadlines.length];
  }

  /** The last deadline, or infinity if there is none. */
  public double horizon() {
    return deadlines.length == 0 ? Double.POSITIVE_INFINITY : deadlines[deadlines.length - 1];
  }

  /** Records a hit with a weight, at a time. */
  public void addHits(double weight, double when) {
    hits += weight;
    hitTimeSum += weight * when;
    for (int i = deadlines.length - 1; i >= 0 && when <= deadlines[i]; i--) {
      hitsBy[i] += weight;
    }
  }
}
