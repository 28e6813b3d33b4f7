package dev.spn.sim.rare;

/** The weighted sums of one stretch, such as a cycle. */
final class Tally {
  double time;

  /** The integral of the reward's deviation, or the firings that are counted. */
  double reward;

  /** How often the event began. A path that ends there has it at most once. */
  double hits;

  /** The sum of the times of those. */
  double hitTimes;

  /** The hits by each of some rising times. */
  final double[] hitsBy;

  private final double[] deadlines;

  Tally(double... deadlines) {
    this.deadlines = deadlines;
    hitsBy = new double[deadlines.length];
  }

  /** The last of its times, or infinity if it has none. */
  double horizon() {
    return deadlines.length == 0 ? Double.POSITIVE_INFINITY : deadlines[deadlines.length - 1];
  }

  void addHits(double weight, double when) {
    hits += weight;
    hitTimes += weight * when;
    for (int i = deadlines.length - 1; i >= 0 && when <= deadlines[i]; i--) {
      hitsBy[i] += weight;
    }
  }
}
