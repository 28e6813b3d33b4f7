package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The probability of an until formula of continuous stochastic logic (Baier, Haverkort, Hermanns
 * and Katoen, IEEE Transactions on Software Engineering 29, 2003). Up to t1 the chain must stay
 * where the first condition holds. From there on, the time to reach the target is phase-type.
 */
public final class UntilProbability {
  private final Generator chain;
  private final StateVector initial;
  private final IntPredicate holding;
  private final IntPredicate target;
  private final ChainMethods methods;

  /** For the states in which the first condition holds, and those in which the second does. */
  public UntilProbability(
      Generator chain,
      StateVector initial,
      IntPredicate holding,
      IntPredicate target,
      ChainMethods methods) {
    this.chain = chain;
    this.initial = initial;
    this.holding = holding;
    this.target = target;
    this.methods = methods;
  }

  /** The probability for each pair of t1 and t2. Those with the same t1 share one pass. */
  public List<Estimate> within(List<Double> starts, List<Double> ends) {
    Generator whileHolding = leaving(holding);
    Generator undecided = leaving(state -> holding.test(state) && !target.test(state));
    boolean failsAtOnce = initial.sum(state -> holding.test(state) ? 1 : 0).upper() == 0;
    Estimate[] estimates = new Estimate[starts.size()];
    Map<Double, List<Integer>> byStart =
        IntStream.range(0, estimates.length)
            .boxed()
            .collect(Collectors.groupingBy(starts::get, TreeMap::new, Collectors.toList()));
    byStart.forEach(
        (start, points) -> {
          StateVector survivors =
              start == 0
                  ? initial
                  : failsAtOnce
                      ? initial.times(state -> 0)
                      : initial
                          .after(start, whileHolding, methods)
                          .times(state -> holding.test(state) ? 1 : 0);
          double[] durations =
              points.stream().mapToDouble(point -> ends.get(point) - start).toArray();
          List<Estimate> found = reach(undecided, survivors, durations);
          IntStream.range(0, durations.length)
              .forEach(i -> estimates[points.get(i)] = found.get(i));
        });
    return List.of(estimates);
  }

  /** The chance of reaching the target within each duration, from a part of a distribution. */
  private List<Estimate> reach(Generator undecided, StateVector start, double[] durations) {
    Estimate mass = start.sum(state -> 1);
    if (mass.value() == 0) {
      return Collections.nCopies(durations.length, Intervals.clamp(mass, 0, 1));
    }
    // What was too small to have a relative error may reach the target too.
    double lost =
        IntStream.range(0, chain.size())
            .filter(state -> start.values()[state] <= StateVector.MIN_VALUE)
            .mapToDouble(start::error)
            .sum();
    Estimate scale = mass;
    return PhaseType.ofExit(
            undecided, start.times(state -> 1 / mass.value()), target.negate(), methods)
        .below(durations, true)
        .stream()
        .map(chance -> Intervals.product(chance, scale))
        .map(
            chance ->
                Intervals.clamp(
                    lost == 0
                        ? chance
                        : Estimate.within(chance.value(), chance.error() + lost, chance.accuracy()),
                    0,
                    1))
        .toList();
  }

  /** The chain in which only these states are left. */
  private Generator leaving(IntPredicate isLeft) {
    return SparseGenerator.of(
        chain.size(),
        rates ->
            chain.forEachRate(
                (from, to, rate) -> {
                  if (isLeft.test(from)) {
                    rates.visit(from, to, rate);
                  }
                }));
  }
}
