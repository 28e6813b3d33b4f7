package dev.spn.solvers.markov.accumulation;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.distribution.ChainMethods;
import dev.spn.solvers.markov.distribution.QuantileSearch;
import dev.spn.solvers.markov.distribution.RandomVariable;
import dev.spn.solvers.markov.distribution.StateVector;
import dev.spn.solvers.markov.distribution.ValueClasses;
import dev.spn.solvers.markov.transients.TransientProblem;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The reward that a chain earns up to a time. Its atoms are the rates of reward times that time,
 * and between them it has a density.
 */
public final class AccumulatedReward implements RandomVariable {
  /** The Poisson tail that is left out, unless a probability turns out to be nearly as small. */
  private static final double USUAL_TAIL = 1e-25;

  private final Generator chain;
  private final StateVector initial;
  private final double[] byState;
  private final ValueClasses rewards;
  private final double time;
  private final ChainMethods methods;
  private final double[] atoms;
  private final Map<Boolean, SericolaRecursion> sides = new HashMap<>();

  /** For a time above 0. */
  public AccumulatedReward(
      Generator chain, StateVector initial, double[] byState, double time, ChainMethods methods) {
    this.chain = chain;
    this.initial = initial;
    this.byState = byState;
    this.time = time;
    this.methods = methods;
    rewards = new ValueClasses(byState, state -> true);
    atoms = Arrays.stream(rewards.values()).map(reward -> reward * time).toArray();
  }

  private Cancellation cancellation() {
    return methods.context().service(Cancellation.class);
  }

  @Override
  public Estimate mean() {
    return new RewardMoments(chain, initial, byState, time, cancellation()).mean();
  }

  @Override
  public Estimate variance() {
    return atoms.length == 1
        ? Estimate.exact(0)
        : new RewardMoments(chain, initial, byState, time, cancellation()).variance();
  }

  @Override
  public List<Estimate> below(double[] levels, boolean inclusive) {
    return Arrays.stream(levels).mapToObj(level -> probability(level, false, inclusive)).toList();
  }

  @Override
  public List<Estimate> above(double[] levels, boolean inclusive) {
    return Arrays.stream(levels).mapToObj(level -> probability(level, true, !inclusive)).toList();
  }

  /**
   * The probability of one side of a level; an atom there is on the lower side, or on the upper.
   */
  private Estimate probability(double level, boolean isUpperTail, boolean atomIsBelow) {
    int at = Arrays.binarySearch(atoms, level + 0.0);
    int interval = at < 0 ? ~at - 1 : atomIsBelow ? at : at - 1;
    if (interval < 0 || interval == atoms.length - 1) {
      return Estimate.exact(interval < 0 == isUpperTail ? 1 : 0);
    }
    SericolaRecursion side =
        sides.computeIfAbsent(
            isUpperTail,
            upper ->
                new SericolaRecursion(
                    chain, initial.values(), rewards, time, upper, cancellation()));
    double width = atoms[interval + 1] - atoms[interval];
    double below = (level - atoms[interval]) / width;
    double above = (atoms[interval + 1] - level) / width;
    double tail = USUAL_TAIL;
    side.extend(tail);
    double value = side.probability(interval, below, above);
    double needed = Math.max(PoissonWeights.UNDERFLOW, value * methods.aim());
    if (needed < tail && side.canReach(needed)) {
      tail = needed;
      side.extend(tail);
      value = side.probability(interval, below, above);
    }
    double error = side.rounding() * value + tail + TransientProblem.UNDERFLOW;
    Accuracy accuracy = atoms.length == 2 ? Accuracy.BOUNDED : Accuracy.ESTIMATED;
    return isImpossible(level, isUpperTail, at)
        ? Estimate.exact(0)
        : Intervals.clamp(initial.carry(Estimate.within(value, error, accuracy)), 0, 1);
  }

  /** Whether the side is only the outermost atom, and the chain does not start at that reward. */
  private boolean isImpossible(double level, boolean isUpperTail, int atom) {
    return level == atoms[isUpperTail ? atoms.length - 1 : 0]
        && IntStream.range(0, chain.size())
            .noneMatch(state -> rewards.of(state) == atom && initial.values()[state] > 0);
  }

  @Override
  public List<Estimate> quantiles(double[] probabilities, boolean fromAbove) {
    return new QuantileSearch(this, atoms, Double.NaN, methods).find(probabilities, fromAbove);
  }

  @Override
  public double nearestAtom(double level) {
    return Arrays.stream(atoms)
        .reduce((one, other) -> Math.abs(other - level) < Math.abs(one - level) ? other : one)
        .orElseThrow();
  }
}
