package dev.spn.sim.rareevent.importancesampling;

import java.util.Arrays;

/**
 * Speeds up one failure at a time, or all alike, to the rate of some repair or restocking. Balanced
 * biasing races every failure against the fastest repair, and so misses a slow way, such as one
 * unit that fails again and again until its spares are gone.
 *
 * <p>The focus, a failure and a rate, is drawn at random and now and then drawn anew. It is hidden:
 * the rates are those of the mixture, given the path so far, by the forward algorithm of a hidden
 * Markov model.
 */
final class FocusedFailureBiasing implements Proposal {
  /** The chance of a new focus after each failure. */
  private static final double SWITCHING = 0.03;

  /** The prior chances that nothing is sped up, and that all failures are. */
  private static final double NONE = 0.25;

  private static final double ALL = 0.15;

  /** The steps after which a path is left alone, lest it never come home. */
  private static final int MOST_STEPS = 100_000;

  private final double[] targetRates;

  /** For each transition that is a failure, where its foci start; else -1. */
  private final int[] offsets;

  /** The foci on all failures come first, then those on each, and last the one on none. */
  private final double[] prior;

  private final double[] posterior;
  private boolean isPushing;
  private double failing;

  FocusedFailureBiasing(TransitionClassification roles, int transitions) {
    targetRates = roles.timeScales();
    offsets = new int[transitions];
    int size = targetRates.length;
    for (int t = 0; t < transitions; t++) {
      offsets[t] = roles.failures.get(t) ? size : -1;
      size += roles.failures.get(t) ? targetRates.length : 0;
    }
    prior = new double[size + 1];
    Arrays.fill(prior, (1 - NONE - ALL) / Math.max(1, size - targetRates.length));
    Arrays.fill(prior, 0, targetRates.length, ALL / targetRates.length);
    prior[size] = NONE;
    posterior = prior.clone();
  }

  @Override
  public void begin(double horizon) {
    System.arraycopy(prior, 0, posterior, 0, prior.length);
  }

  @Override
  public void bias(PathStep step, double[] biased) {
    step.leaveUnbiased(biased);
    boolean isActive = !step.isPastHit && step.number < MOST_STEPS;
    isPushing = isActive && !step.isVanishing;
    if (!isPushing) {
      if (isActive) {
        step.liftUnlikely(biased);
      }
      return;
    }
    failing = 0;
    for (int i = 0; i < step.count; i++) {
      failing += offsets[step.transitions[i]] < 0 ? 0 : step.rates[i];
    }
    double ofAll = failing > 0 ? addedJumps(0, failing, step.total) : 0;
    for (int i = 0; i < step.count; i++) {
      int offset = offsets[step.transitions[i]];
      biased[i] =
          offset < 0
              ? 0
              : addedJumps(offset, step.rates[i], step.total) + ofAll * step.rates[i] / failing;
    }
    double unforced = PathStep.sum(posterior, posterior.length);
    for (int i = 0; i < step.count; i++) {
      biased[i] = step.rates[i] + step.total * biased[i] / unforced;
    }
  }

  /**
   * The chance that some foci force the next jump. Each of them is left with its chance of not
   * doing so.
   */
  private double addedJumps(int offset, double rate, double total) {
    double chance = 0;
    for (int k = 0; k < targetRates.length; k++) {
      if (targetRates[k] > rate) {
        double added = targetRates[k] - rate;
        double share = posterior[offset + k] / (total + added);
        chance += share * added;
        posterior[offset + k] = share * total;
      }
    }
    return chance;
  }

  @Override
  public void taken(PathStep step, int index) {
    if (!isPushing) {
      return;
    }
    int offset = index < 0 ? -1 : offsets[step.transitions[index]];
    for (int k = 0; offset >= 0 && k < targetRates.length; k++) {
      posterior[k] *= Math.max(1, targetRates[k] / failing);
      posterior[offset + k] *= Math.max(1, targetRates[k] / step.rates[index]);
    }
    double switching = offset < 0 ? 0 : SWITCHING;
    double scale = (1 - switching) / PathStep.sum(posterior, posterior.length);
    for (int focus = 0; focus < posterior.length; focus++) {
      posterior[focus] = scale * posterior[focus] + switching * prior[focus];
    }
  }
}
