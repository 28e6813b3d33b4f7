package dev.spn.solvers.measure;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Net;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.solvers.interval.Intervals;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A distribution for the results, apart from the working memory of the solver that found it. */
final class StateDistribution implements StateProbabilities {
  private final Ctmc ctmc;
  private final double[] values;
  private final double[] errors;
  private final Accuracy accuracy;

  /** Copies the probability and the error of each state. */
  StateDistribution(
      Ctmc ctmc, IntToDoubleFunction value, IntToDoubleFunction error, Accuracy accuracy) {
    this.ctmc = ctmc;
    this.accuracy = accuracy;
    values = IntStream.range(0, ctmc.states().size()).mapToDouble(value).toArray();
    errors = IntStream.range(0, values.length).mapToDouble(error).toArray();
  }

  @Override
  public Net net() {
    return ctmc.states().net();
  }

  @Override
  public int size() {
    return values.length;
  }

  @Override
  public int[] marking(int state) {
    return ctmc.states().marking(state);
  }

  @Override
  public Estimate probability(int state) {
    return Intervals.clamp(Estimate.within(values[state], errors[state], accuracy), 0, 1);
  }

  @Override
  public double meanResidenceTime(int state) {
    return 1 / ctmc.generator().exitRate(state);
  }
}
