package dev.spn.sim.hybrid;

import java.util.BitSet;

/**
 * Notices variables that have come to rest, and holds them there until something changes. An
 * explicit method would otherwise keep its steps as short as their time constant, for ever.
 */
final class Rest {
  private final Equations equations;
  private final BitSet held = new BitSet();
  private final BitSet rose = new BitSet();
  private final BitSet fell = new BitSet();
  private final double[] least;
  private final double[] most;

  Rest(Equations equations) {
    this.equations = equations;
    least = new double[equations.variables.length];
    most = new double[least.length];
  }

  boolean holds(int unknown) {
    return held.get(unknown);
  }

  boolean holdsAny() {
    return !held.isEmpty();
  }

  void release() {
    held.clear();
  }

  void startWatching(double[] unknowns) {
    rose.clear();
    fell.clear();
    System.arraycopy(unknowns, 0, least, 0, least.length);
    System.arraycopy(unknowns, 0, most, 0, most.length);
  }

  void watch(double[] before, double[] after) {
    for (int i = 0; i < least.length; i++) {
      least[i] = Math.min(least[i], after[i]);
      most[i] = Math.max(most[i], after[i]);
      if (after[i] != before[i]) {
        (after[i] > before[i] ? rose : fell).set(i);
      }
    }
  }

  /**
   * After many steps, holds the variables that only jittered and follow no other. A drift, however
   * slow, goes one way.
   */
  void judge(Step step, double[] cells) {
    BitSet moving = new BitSet();
    moving.set(Program.TIME);
    for (int i = 0; i < least.length; i++) {
      boolean jitters =
          rose.get(i)
              && fell.get(i)
              && most[i] - least[i] <= Step.MARGIN * step.allowance(i, least[i]);
      moving.set(
          1 + i,
          !(holds(i) || jitters || (least[i] == most[i] && cells[equations.sources[i]] == 0)));
    }
    for (int known = 0; known != moving.cardinality(); ) {
      known = moving.cardinality();
      for (int i = 0; i < least.length; i++) {
        if (equations.reach[equations.sources[i]].intersects(moving)) {
          moving.set(1 + i);
        }
      }
    }
    for (int i = 0; i < least.length; i++) {
      held.set(i, !moving.get(1 + i));
      if (holds(i)
          && least[i] < most[i]
          && Math.abs(step.first[i]) <= Step.MARGIN * step.allowance(i, 0)) {
        step.first[i] = 0;
      }
    }
  }

  /** Whether no variable will change by itself. */
  boolean isComplete(double[] cells) {
    for (int i = 0; i < least.length; i++) {
      int source = equations.sources[i];
      if (!holds(i) && (cells[source] != 0 || equations.reach[source].get(Program.TIME))) {
        return false;
      }
    }
    return true;
  }
}
