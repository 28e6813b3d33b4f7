package dev.spn.sim.rareevent.importancesampling;

/** The present state of a biased path, and its enabled transitions, as the proposals see them. */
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

  /** Whether the event held in the last tangible marking. */
  boolean isInEvent;

  /** Whether the event has begun at all on this path. */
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

  /** Raises each rate to at least a tenth of their mean. */
  void liftUnlikely(double[] biased) {
    double least = 0.1 * sum(biased, count) / count;
    for (int i = 0; i < count; i++) {
      biased[i] = Math.max(biased[i], least);
    }
  }

  /** The index of a transition among the enabled ones, or -1. */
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
