package dev.spn.sim.rareevent.importancesampling;

import dev.spn.sim.firing.TransitionRule;

/**
 * Slows the exponential transitions down to the pace of the slowest clock that runs, so that paths
 * miss a deadline that they nearly always meet. The likeliest paths do not show how rare that is,
 * since they take the deadline for an exponential delay.
 */
final class DeadlineBiasing implements Proposal {
  /** The mean number of exponential firings that is left within a clock's mean delay. */
  private static final double FIRINGS = 2;

  /** A clock that has to outlast more firings than this is too unlikely to do so. */
  private static final double MOST_FIRINGS = 100;

  private final TransitionRule[] rules;

  DeadlineBiasing(TransitionRule[] rules) {
    this.rules = rules;
  }

  @Override
  public void bias(PathStep step, double[] biased) {
    step.leaveUnbiased(biased);
    if (step.isVanishing || step.isPastHit) {
      return;
    }
    double racing = 0;
    for (int i = 0; i < step.count; i++) {
      racing += isRaced(step, i) ? step.rates[i] : 0;
    }
    double slowest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < step.count; i++) {
      if (!isRaced(step, i) && racing < MOST_FIRINGS * step.rates[i]) {
        slowest = Math.min(slowest, step.rates[i]);
      }
    }
    double factor = Math.min(1, FIRINGS * slowest / racing);
    for (int i = 0; i < step.count; i++) {
      biased[i] *= factor;
    }
  }

  private boolean isRaced(PathStep step, int index) {
    return rules[step.transitions[index]].kind == TransitionRule.Kind.RACING;
  }
}
