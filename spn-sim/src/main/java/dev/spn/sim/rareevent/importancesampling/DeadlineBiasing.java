package dev.spn.sim.rareevent.importancesampling;

import dev.spn.sim.firing.TransitionRule;

/**
 * Slows the exponential transitions down to the rate of the slowest running clock, so that paths
 * miss a deadline that they nearly always meet. The zero-variance approximation cannot see how rare
 * that is, since it takes the deadline for an exponential delay.
 */
final class DeadlineBiasing implements Proposal {
  /** The mean number of exponential firings within a clock's mean delay, under the bias. */
  private static final double FIRINGS = 2;

  /** A clock that has to outlast more firings than this is too unlikely to do so. */
  private static final double MAX_FIRINGS = 100;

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
      if (!isRaced(step, i) && racing < MAX_FIRINGS * step.rates[i]) {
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
