package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The mean and the variance of the reward Y that a chain earns until it is absorbed. With the
 * {@link SojournTimes} z and the reward rates f, E[Y] = z·f, and E[Y²] = 2 z'·f, where z' are the
 * sojourn times from the start z ⊙ f.
 */
public final class AbsorptionMoments {
  private final Generator chain;
  private final StateVector initial;
  private final double[] rewards;
  private final ChainMethods methods;
  private final ClassDecomposition classes;
  private @Nullable StateVector times;

  /** For a chain whose state 0 absorbs and earns nothing. All other states can be reached. */
  public AbsorptionMoments(
      Generator chain, StateVector initial, double[] rewards, ChainMethods methods) {
    this.chain = chain;
    this.initial = initial;
    this.rewards = rewards;
    this.methods = methods;
    classes = new ClassDecomposition(chain, state -> state == 0 ? 1 : initial.values()[state]);
  }

  /** Whether a state is left for good. The others absorb, alone or as a closed class. */
  boolean isTransient(int state) {
    return classes.classOf(state) == ClassDecomposition.TRANSIENT;
  }

  /** Infinite, with its sign, if a closed class earns for ever; else 0. NaN if both signs occur. */
  private double endless() {
    return IntStream.range(1, rewards.length)
        .filter(state -> !isTransient(state) && rewards[state] != 0)
        .mapToDouble(state -> rewards[state] * Double.POSITIVE_INFINITY)
        .reduce(0, Double::sum);
  }

  private StateVector times() {
    if (times == null) {
      times = SojournTimes.of(chain, initial, this::isTransient, methods);
    }
    return times;
  }

  /** E[Y]; NaN if gains and losses both go on for ever. */
  public Estimate mean() {
    return endless() == 0 ? times().sum(state -> rewards[state]) : Estimate.exact(endless());
  }

  /** The variance, which is infinite if the mean is. */
  public Estimate variance() {
    if (endless() != 0) {
      return Estimate.exact(Math.abs(endless()));
    }
    Estimate square = Intervals.difference(halfSquare(1), halfSquare(-1));
    Estimate mean = mean();
    return Intervals.clamp(
        Intervals.difference(Intervals.sum(square, square), Intervals.product(mean, mean)),
        0,
        Double.POSITIVE_INFINITY);
  }

  /** The part of E[Y²] / 2 in which the earlier of two rewards has this sign, without that sign. */
  private Estimate halfSquare(int sign) {
    StateVector start = times().times(state -> Math.max(0, sign * rewards[state]));
    return SojournTimes.of(chain, start, this::isTransient, methods).sum(state -> rewards[state]);
  }
}
