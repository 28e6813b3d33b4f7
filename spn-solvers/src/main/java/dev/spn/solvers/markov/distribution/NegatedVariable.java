package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Estimate;
import java.util.Arrays;
import java.util.List;

/** The negative of a random variable that is not discrete. */
public record NegatedVariable(RandomVariable variable) implements RandomVariable {
  private static Estimate negated(Estimate estimate) {
    return new Estimate(
        0 - estimate.value(), 0 - estimate.upper(), 0 - estimate.lower(), estimate.accuracy());
  }

  private static double[] negated(double[] levels) {
    return Arrays.stream(levels).map(level -> 0 - level).toArray();
  }

  @Override
  public Estimate mean() {
    return negated(variable.mean());
  }

  @Override
  public Estimate variance() {
    return variable.variance();
  }

  @Override
  public List<Estimate> below(double[] levels, boolean inclusive) {
    return variable.above(negated(levels), inclusive);
  }

  @Override
  public List<Estimate> above(double[] levels, boolean inclusive) {
    return variable.below(negated(levels), inclusive);
  }

  @Override
  public List<Estimate> quantiles(double[] probabilities, boolean fromAbove) {
    return variable.quantiles(probabilities, !fromAbove).stream()
        .map(NegatedVariable::negated)
        .toList();
  }

  @Override
  public double nearestAtom(double level) {
    return 0 - variable.nearestAtom(0 - level);
  }
}
