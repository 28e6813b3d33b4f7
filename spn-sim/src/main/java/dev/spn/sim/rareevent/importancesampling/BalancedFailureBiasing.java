package dev.spn.sim.rareevent.importancesampling;

/**
 * Balanced failure biasing (Shahabuddin, Management Science 40, 1994). The failures together get a
 * fixed probability at each jump. Half of it is spread evenly, so that no failure is too rare to be
 * seen, and half in proportion to their rates. Unlikely branches of an immediate choice, such as a
 * failed switch-over, are raised too. A step is linear in the enabled transitions.
 */
final class BalancedFailureBiasing implements Proposal {
  /** The odds of cutting a path off at each biased step after the hit. */
  private static final double CUT_OFF_ODDS = 1.0 / 32;

  /** The statistics of the last path, from which the cross-entropy method fits the bias. */
  final CrossEntropyMethod.Statistics statistics = new CrossEntropyMethod.Statistics();

  private final TransitionClassification classes;
  private final FailureBias bias;
  private final boolean goesPastHit;
  private int netFailures;

  /**
   * Which parameter of the bias applies at this step, as an index of the statistics; -1 if none.
   */
  private int situation;

  /**
   * The bias ends at the first hit, or goes on, since a rarer but worse failure may outweigh that.
   */
  BalancedFailureBiasing(TransitionClassification classes, FailureBias bias, boolean goesPastHit) {
    this.classes = classes;
    this.bias = bias;
    this.goesPastHit = goesPastHit;
  }

  @Override
  public void begin(double horizon) {
    statistics.clear();
    netFailures = 0;
  }

  @Override
  public void bias(PathStep step, double[] biased) {
    step.leaveUnbiased(biased);
    situation = -1;
    if (step.number >= bias.maxSteps() || (step.isPastHit && !goesPastHit)) {
      return;
    }
    if (!step.isVanishing) {
      biasFailures(step, biased);
      biased[step.count] = step.isPastHit ? CUT_OFF_ODDS * step.total : 0;
    }
    // After the hit, the classification says little about what makes things worse.
    if (step.isVanishing || step.isPastHit) {
      step.liftUnlikely(biased);
    }
  }

  private void biasFailures(PathStep step, double[] biased) {
    double failureRate = 0;
    double repairRate = 0;
    int failures = 0;
    for (int i = 0; i < step.count; i++) {
      if (classes.failures.get(step.transitions[i])) {
        failureRate += step.rates[i];
        failures++;
      } else if (classes.repairs.get(step.transitions[i])) {
        repairRate += step.rates[i];
      }
    }
    if (failures == 0) {
      return;
    }
    situation =
        repairRate > 0
            ? CrossEntropyMethod.Statistics.AGAINST_REPAIR
            : netFailures <= 0 && !step.isPastHit
                ? CrossEntropyMethod.Statistics.FIRST
                : CrossEntropyMethod.Statistics.LATER;
    double minRate =
        situation == CrossEntropyMethod.Statistics.FIRST ? bias.firstRate() : bias.laterRate();
    double biasedFailureRate =
        Math.max(failureRate, repairRate > 0 ? bias.share() * (failureRate + repairRate) : minRate);
    double repairFactor =
        biasedFailureRate == failureRate
            ? 1
            : (1 - bias.share()) * (failureRate + repairRate) / repairRate;
    for (int i = 0; i < step.count; i++) {
      if (classes.failures.get(step.transitions[i])) {
        biased[i] = biasedFailureRate * (1.0 / failures + step.rates[i] / failureRate) / 2;
      } else if (classes.repairs.get(step.transitions[i])) {
        biased[i] *= repairFactor;
      }
    }
  }

  @Override
  public void taken(PathStep step, int index) {
    boolean isFailure = index >= 0 && classes.failures.get(step.transitions[index]);
    boolean isRepair = index >= 0 && classes.repairs.get(step.transitions[index]);
    if (situation >= 0) {
      statistics.failures[situation] += isFailure ? 1 : 0;
      statistics.exposures[situation] +=
          situation != CrossEntropyMethod.Statistics.AGAINST_REPAIR
              ? 1 / step.total
              : isFailure || isRepair ? 1 : 0;
    }
    netFailures += step.isVanishing ? 0 : isFailure ? 1 : isRepair ? -1 : 0;
  }
}
