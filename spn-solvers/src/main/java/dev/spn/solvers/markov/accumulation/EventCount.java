package dev.spn.solvers.markov.accumulation;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.solvers.markov.distribution.DiscreteVariable;
import dev.spn.solvers.markov.distribution.RandomVariable;
import dev.spn.solvers.markov.distribution.StateVector;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A number of events. It has no greatest value, so its distribution is found as far as it is
 * needed.
 */
public abstract sealed class EventCount implements RandomVariable
    permits EventsByTime, EventsUntilAbsorption {
  static final int NO_CAP = Integer.MAX_VALUE;

  /** The probability that may be left out of a moment, or of a list of all values. */
  private static final double NEGLIGIBLE = 1e-32;

  EventCount() {}

  /** The distribution of the lesser of the count and a cap, but for about so much probability. */
  abstract DiscreteVariable upTo(int cap, double negligible);

  final DiscreteVariable whole() {
    return upTo(NO_CAP, NEGLIGIBLE);
  }

  private DiscreteVariable past(double[] levels) {
    return upTo(
        (int) Math.min(NO_CAP, Math.max(0, Math.floor(Vectors.most(levels))) + 1),
        TransientProblem.UNDERFLOW);
  }

  @Override
  public final List<Estimate> below(double[] levels, boolean inclusive) {
    return past(levels).below(levels, inclusive);
  }

  @Override
  public final List<Estimate> above(double[] levels, boolean inclusive) {
    return past(levels).above(levels, inclusive);
  }

  @Override
  public final List<Estimate> quantiles(double[] probabilities, boolean fromAbove) {
    double smallest = Math.min(Vectors.least(probabilities), 1 - Vectors.most(probabilities));
    return upTo(NO_CAP, Math.max(TransientProblem.UNDERFLOW, 1e-13 * smallest))
        .quantiles(probabilities, fromAbove);
  }

  @Override
  public final double nearestAtom(double level) {
    return Math.rint(level);
  }

  @Override
  public final Answer.Curve masses() {
    return whole().masses();
  }

  /** The variable with these probabilities of 0, 1, 2 and so on, which have a relative error. */
  static DiscreteVariable variable(double[] masses, double relative, double unlisted) {
    return new DiscreteVariable(
        IntStream.range(0, masses.length).asDoubleStream().toArray(),
        new StateVector(
            masses, Arrays.stream(masses).map(mass -> relative * mass).toArray(), Accuracy.BOUNDED),
        unlisted);
  }
}
