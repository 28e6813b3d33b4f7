package dev.spn.sim.rareevent.importancesampling;

/**
 * Takes each transition in proportion to the fourth root of its rate. It knows nothing of the event
 * or of failures, so it is unlikely to miss what the other proposals miss, and serves to check
 * them.
 */
final class TemperedRates implements Proposal {
  /** The odds of cutting a path off at each step, since it would seldom regenerate. */
  private static final double CUT_OFF_ODDS = 1.0 / 64;

  @Override
  public void bias(PathStep step, double[] biased) {
    for (int i = 0; i < step.count; i++) {
      biased[i] = Math.sqrt(Math.sqrt(step.rates[i]));
    }
    double scale = step.total / PathStep.sum(biased, step.count);
    for (int i = 0; i < step.count; i++) {
      biased[i] *= scale;
    }
    biased[step.count] = CUT_OFF_ODDS * step.total;
  }
}
