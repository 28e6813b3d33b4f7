package dev.spn.sim.rareevent.importancesampling;

/** Where a path is, and what it can do next. A sampler keeps one up to date for its proposals. */
final class PathStep {
  /** The enabled transitions, with their true rates or their weights. */
  final int[] transitions;

  final double[] rates;
  int count;
  double total;
  int[] marking = new int[0];
  boolean isVanishing;

  /** The timed firings so far. */
  int number;

  /** Whether the event held in the last tangible marking, and whether it has begun at all. */
  boolean isInEvent;

  boolean isPastHit;

  PathStep(int size) {
    transitions = new int[size];
    rates = new double[size];
  }

  /** Writes the true rates, with no cutting off. */
  void leaveUnbiased(double[] biased) {
    System.arraycopy(rates, 0, biased, 0, count);
    biased[count] = 0;
  }

  /** Raises the small ones of some rates, until together they have at least a tenth of the sum. */
  void liftUnlikely(double[] biased) {
    double least = 0.1 * sum(biased, count) / count;
    for (int i = 0; i < count; i++) {
      biased[i] = Math.max(biased[i], least);
    }
  }

  /** The place of a transition among the enabled ones, or -1. */
  int indexOf(int transition) {
    for (int i = 0; i < count; i++) {
      if (transitions[i] == transition) {
        return i;
      }
    }
    return -1;
  }

  static double sum(double[] values, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i];
    }
    return sum;
  }
}
