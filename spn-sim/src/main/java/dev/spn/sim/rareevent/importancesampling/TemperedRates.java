package dev.spn.sim.rareevent.importancesampling;

/**
 * Takes each transition in proportion to the fourth root of its rate. It knows nothing of the event
 * or of failures, so it shares no blind spot with the proposals that do, and serves to check them.
 */
final class TemperedRates implements Proposal {
  /** The odds of cutting a path off at each step, since it would seldom come home. */
  private static final double CUT_OFF = 1.0 / 64;

  @Override
  public void bias(PathStep step, double[] biased) {
    for (int i = 0; i < step.count; i++) {
      biased[i] = Math.sqrt(Math.sqrt(step.rates[i]));
    }
    double scale = step.total / PathStep.sum(biased, step.count);
    for (int i = 0; i < step.count; i++) {
      biased[i] *= scale;
    }
    biased[step.count] = CUT_OFF * step.total;
  }
}
