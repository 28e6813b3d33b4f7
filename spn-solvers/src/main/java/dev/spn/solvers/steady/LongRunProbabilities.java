package dev.spn.solvers.steady;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.api.statespace.StateSpace;

/** A copy of a distribution for the results, which lets go of the solver's working memory. */
final class LongRunProbabilities implements StateProbabilities {
  private final Ctmc ctmc;
  private final double[] values;
  private final double[] errors;

  LongRunProbabilities(Ctmc ctmc, LongRunDistribution distribution) {
    this.ctmc = ctmc;
    values = new double[distribution.size()];
    errors = new double[values.length];
    for (int state = 0; state < values.length; state++) {
      values[state] = Math.min(1, distribution.probability(state));
      errors[state] =
          distribution.error(state)
              + (distribution.isRecurrent(state) ? LongRunMeans.UNDERFLOW : 0);
    }
  }

  @Override
  public StateSpace states() {
    return ctmc.states();
  }

  @Override
  public Estimate probability(int state) {
    double value = values[state];
    return new Estimate(
        value,
        Math.max(0, value - errors[state]),
        Math.min(1, value + errors[state]),
        Accuracy.ESTIMATED);
  }

  @Override
  public double meanResidenceTime(int state) {
    return 1 / ctmc.generator().exitRate(state);
  }
}
