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
  /** The probability that the focus is drawn anew after a failure. */
  private static final double SWITCH_PROBABILITY = 0.03;

  /** The prior probabilities that no failure is sped up, and that all are. */
  private static final double PRIOR_OF_NONE = 0.25;

  private static final double PRIOR_OF_ALL = 0.15;

  /** The steps after which a path is left unbiased, so that it returns. */
  private static final int MAX_STEPS = 100_000;

  private final double[] targetRates;

  /** For each transition, the index of its first focus; -1 if it is no failure. */
  private final int[] offsets;

  /** The probability of each focus: first those on all failures, then on each, and last on none. */
  private final double[] prior;

  private final double[] posterior;
  private boolean isBiasing;
  private double failureRate;

  FocusedFailureBiasing(TransitionClassification classes, int transitions) {
    targetRates = classes.timeScales();
    offsets = new int[transitions];
    int size = targetRates.length;
    for (int t = 0; t < transitions; t++) {
      offsets[t] = classes.failures.get(t) ? size : -1;
      size += classes.failures.get(t) ? targetRates.length : 0;
    }
    prior = new double[size + 1];
    Arrays.fill(prior, (1 - PRIOR_OF_NONE - PRIOR_OF_ALL) / Math.max(1, size - targetRates.length));
    Arrays.fill(prior, 0, targetRates.length, PRIOR_OF_ALL / targetRates.length);
    prior[size] = PRIOR_OF_NONE;
    posterior = prior.clone();
  }

  @Override
  public void begin(double horizon) {
    System.arraycopy(prior, 0, posterior, 0, prior.length);
  }

  @Override
  public void bias(PathStep step, double[] biased) {
    step.leaveUnbiased(biased);
    boolean isActive = !step.isPastHit && step.number < MAX_STEPS;
    isBiasing = isActive && !step.isVanishing;
    if (!isBiasing) {
      if (isActive) {
        step.liftUnlikely(biased);
      }
      return;
    }
    failureRate = 0;
    for (int i = 0; i < step.count; i++) {
      failureRate += offsets[step.transitions[i]] < 0 ? 0 : step.rates[i];
    }
    double ofAll = failureRate > 0 ? addedJumps(0, failureRate, step.total) : 0;
    for (int i = 0; i < step.count; i++) {
      int offset = offsets[step.transitions[i]];
      biased[i] =
          offset < 0
              ? 0
              : addedJumps(offset, step.rates[i], step.total) + ofAll * step.rates[i] / failureRate;
    }
    double unforced = PathStep.sum(posterior, posterior.length);
    for (int i = 0; i < step.count; i++) {
      biased[i] = step.rates[i] + step.total * biased[i] / unforced;
    }
  }

  /**
   * The probability that the foci from an offset on force the next jump. It multiplies the
   * posterior of each by its probability of not doing so.
   */
  private double addedJumps(int offset, double rate, double total) {
    double probability = 0;
    for (int k = 0; k < targetRates.length; k++) {
      if (targetRates[k] > rate) {
        double added = targetRates[k] - rate;
        double share = posterior[offset + k] / (total + added);
        probability += share * added;
        posterior[offset + k] = share * total;
      }
    }
    return probability;
  }

  @Override
  public void taken(PathStep step, int index) {
    if (!isBiasing) {
      return;
    }
    int offset = index < 0 ? -1 : offsets[step.transitions[index]];
    for (int k = 0; offset >= 0 && k < targetRates.length; k++) {
      posterior[k] *= Math.max(1, targetRates[k] / failureRate);
      posterior[offset + k] *= Math.max(1, targetRates[k] / step.rates[index]);
    }
    double switching = offset < 0 ? 0 : SWITCH_PROBABILITY;
    double scale = (1 - switching) / PathStep.sum(posterior, posterior.length);
    for (int focus = 0; focus < posterior.length; focus++) {
      posterior[focus] = scale * posterior[focus] + switching * prior[focus];
    }
  }
}
