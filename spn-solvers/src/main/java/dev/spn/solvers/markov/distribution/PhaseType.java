package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.passage.AbsorbingChain;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The time until a chain is absorbed in its state 0: a phase-type distribution. It has an atom at 0
 * if the chain may start there, and one at infinity if it may never get there.
 */
public final class PhaseType implements RandomVariable {
  private static final int ABSORBED = TransientProblem.ABSORBING_STATE;

  private final Generator chain;
  private final StateVector initial;
  private final ChainMethods methods;
  private @Nullable AbsorptionMoments moments;
  private @Nullable StateVector ends;

  private PhaseType(Generator chain, StateVector initial, ChainMethods methods) {
    this.chain = chain;
    this.initial = initial;
    this.methods = methods;
  }

  /** The time until a chain first leaves a set of states. */
  public static PhaseType ofExit(
      Generator whole, StateVector start, IntPredicate isInside, ChainMethods methods) {
    AbsorbingChain absorbing = new AbsorbingChain(whole, state -> start.values()[state], isInside);
    return new PhaseType(
        absorbing.chain(), start.grouped(absorbing.chain().size(), absorbing::numberOf), methods);
  }

  private AbsorptionMoments moments() {
    if (moments == null) {
      moments = new AbsorptionMoments(chain, initial, indicator(false), methods);
    }
    return moments;
  }

  private double[] indicator(boolean absorbed) {
    double[] values = new double[chain.size()];
    Arrays.fill(values, absorbed ? 0 : 1);
    values[ABSORBED] = absorbed ? 1 : 0;
    return values;
  }

  @Override
  public Estimate mean() {
    return moments().mean();
  }

  @Override
  public Estimate variance() {
    return moments().variance();
  }

  @Override
  public List<Estimate> below(double[] levels, boolean inclusive) {
    return probabilities(levels, true, inclusive);
  }

  @Override
  public List<Estimate> above(double[] levels, boolean inclusive) {
    return probabilities(levels, false, !inclusive);
  }

  /**
   * The probability of being absorbed, or of not being so, at each time. An infinite time asks
   * whether that ever happens.
   *
   * @param countsZero whether a start in the absorbing state counts as absorbed at the time 0
   */
  private List<Estimate> probabilities(double[] levels, boolean absorbed, boolean countsZero) {
    double[] reward = indicator(absorbed);
    double[] times =
        Arrays.stream(levels)
            .filter(time -> time > 0 && Double.isFinite(time))
            .sorted()
            .distinct()
            .toArray();
    boolean canChange =
        chain.columns(ABSORBED).end(ABSORBED) > chain.columns(ABSORBED).begin(ABSORBED);
    TransientSolution solution =
        times.length == 0 || !canChange
            ? null
            : methods.evolve(
                chain,
                new TransientProblem(
                    chain,
                    initial.values(),
                    List.of(new TransientReward(reward, false, times)),
                    OptionalDouble.empty(),
                    true));
    Estimate spread = initial.carry(Estimate.exact(1));
    List<Estimate> estimates = new ArrayList<>();
    for (double time : levels) {
      Estimate estimate;
      if (time < 0 || (time == 0 && !countsZero)) {
        estimate = Estimate.exact(absorbed ? 0 : 1);
      } else if (time == 0 || !canChange) {
        estimate = initial.sum(state -> reward[state]);
      } else if (solution == null || Double.isInfinite(time)) {
        estimate = inTheEnd(absorbed);
      } else {
        estimate = Intervals.product(solution.get(0, Arrays.binarySearch(times, time)), spread);
      }
      estimates.add(Intervals.clamp(estimate, 0, 1));
    }
    return estimates;
  }

  private Estimate inTheEnd(boolean absorbed) {
    if (BackwardReachability.allReachFirst(chain)) {
      return Estimate.exact(absorbed ? 1 : 0);
    }
    if (ends == null) {
      ends = SojournTimes.exits(chain, initial, moments()::isTransient, methods);
    }
    return ends.sum(state -> (state == ABSORBED) == absorbed ? 1 : 0);
  }

  @Override
  public List<Estimate> quantiles(double[] probabilities, boolean fromAbove) {
    // The mean time among the transient states sets the scale, even where the mean is infinite.
    double scale =
        SojournTimes.of(chain, initial, moments()::isTransient, methods).sum(state -> 1).value();
    return new QuantileSearch(this, new double[] {0, Double.POSITIVE_INFINITY}, scale, methods)
        .find(probabilities, fromAbove);
  }

  @Override
  public double nearestAtom(double level) {
    return 0;
  }
}
