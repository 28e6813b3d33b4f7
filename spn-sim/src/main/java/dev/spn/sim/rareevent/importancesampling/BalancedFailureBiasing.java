package dev.spn.sim.rareevent.importancesampling;

/**
 * Balanced failure biasing (Shahabuddin, Management Science 40, 1994). Failures get a fixed share
 * of the jumps. Half of that is spread evenly, so that no failure is too rare to be seen, and half
 * by their rates. Unlikely branches of an immediate choice, such as a failed switch-over, are
 * lifted too.
 */
final class BalancedFailureBiasing implements Proposal {
  /** The odds of cutting a path off at each biased step after the hit. */
  private static final double CUT_OFF = 1.0 / 32;

  /** Those of the last path. */
  final FailureBias.Choices choices = new FailureBias.Choices();

  private final TransitionClassification roles;
  private final FailureBias bias;
  private final boolean goesPastHit;
  private int depth;

  /** The kind of the choice at this step; -1 if nothing is pushed. */
  private int kind;

  /** It stops at the first hit, or goes on, for a rarer and worse failure may outweigh that. */
  BalancedFailureBiasing(TransitionClassification roles, FailureBias bias, boolean goesPastHit) {
    this.roles = roles;
    this.bias = bias;
    this.goesPastHit = goesPastHit;
  }

  @Override
  public void begin(double horizon) {
    choices.clear();
    depth = 0;
  }

  @Override
  public void bias(PathStep step, double[] biased) {
    step.leaveUnbiased(biased);
    kind = -1;
    if (step.number >= bias.mostSteps() || (step.isPastHit && !goesPastHit)) {
      return;
    }
    if (!step.isVanishing) {
      push(step, biased);
      biased[step.count] = step.isPastHit ? CUT_OFF * step.total : 0;
    }
    // Past the hit, the roles say little of what makes things worse.
    if (step.isVanishing || step.isPastHit) {
      step.liftUnlikely(biased);
    }
  }

  private void push(PathStep step, double[] biased) {
    double failing = 0;
    double mending = 0;
    int failures = 0;
    for (int i = 0; i < step.count; i++) {
      if (roles.failures.get(step.transitions[i])) {
        failing += step.rates[i];
        failures++;
      } else if (roles.repairs.get(step.transitions[i])) {
        mending += step.rates[i];
      }
    }
    if (failures == 0) {
      return;
    }
    kind =
        mending > 0
            ? FailureBias.Choices.AGAINST_REPAIR
            : depth <= 0 && !step.isPastHit ? FailureBias.Choices.FIRST : FailureBias.Choices.LATER;
    double floor = kind == FailureBias.Choices.FIRST ? bias.firstRate() : bias.laterRate();
    double pushed = Math.max(failing, mending > 0 ? bias.share() * (failing + mending) : floor);
    double left = pushed == failing ? 1 : (1 - bias.share()) * (failing + mending) / mending;
    for (int i = 0; i < step.count; i++) {
      if (roles.failures.get(step.transitions[i])) {
        biased[i] = pushed * (1.0 / failures + step.rates[i] / failing) / 2;
      } else if (roles.repairs.get(step.transitions[i])) {
        biased[i] *= left;
      }
    }
  }

  @Override
  public void taken(PathStep step, int index) {
    boolean fails = index >= 0 && roles.failures.get(step.transitions[index]);
    boolean mends = index >= 0 && roles.repairs.get(step.transitions[index]);
    if (kind >= 0) {
      choices.failures[kind] += fails ? 1 : 0;
      choices.exposures[kind] +=
          kind != FailureBias.Choices.AGAINST_REPAIR ? 1 / step.total : fails || mends ? 1 : 0;
    }
    depth += step.isVanishing ? 0 : fails ? 1 : mends ? -1 : 0;
  }
}
