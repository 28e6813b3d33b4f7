package dev.spn.solvers.markov.iterative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.BackwardReachability;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The states whose probabilities are not yet right even roughly, with those that only they connect
 * to the most likely state. An iteration may stop while they are too unlikely to matter, unless the
 * chain can be trapped among them: then they may really hold most of the probability.
 */
final class UnconvergedStates {
  private static final double ROUGHLY = 0.01;

  /** As a last resort, a small chain gets this many updates of a state: about a second. */
  private static final double LEAST_UPDATES = 1e8;

  /** Below this, a probability says nothing. */
  static final double UNDERFLOWED = 1e-250;

  private UnconvergedStates() {}

  /**
   * Whether the chain soon leaves the outskirts, from anywhere in them. Each of their states starts
   * with one unit of flow. Sweeps in any order keep a trap's own balance, so a trap would keep a
   * unit. The work is at most that of so many sweeps over the whole chain.
   */
  static boolean drain(
      Generator chain, double[] x, double[] errors, long mostSweeps, Cancellation cancellation) {
    int[] states = find(chain, x, errors);
    double[] left = new double[states.length == 0 ? 0 : x.length];
    for (int state : states) {
      left[state] = 1 / chain.exitRate(state);
    }
    double mostUpdates =
        Math.max(
            states.length == 0 || canShrink(x, errors) ? 0 : LEAST_UPDATES,
            (double) mostSweeps * x.length);
    double before = Double.POSITIVE_INFINITY;
    for (long sweep = 0; 2.0 * sweep * states.length < mostUpdates; sweep++) {
      cancellation.check();
      sweep(chain, states, left, true);
      double flow = sweep(chain, states, left, false);
      if (flow < ROUGHLY || Math.abs(flow - before) < 1e-9 * flow) {
        return flow < ROUGHLY;
      }
      before = flow;
    }
    return false;
  }

  private static double sweep(Generator chain, int[] states, double[] left, boolean forward) {
    double flow = 0;
    for (int i = 0; i < states.length; i++) {
      int state = states[forward ? i : states.length - 1 - i];
      Generator.Columns columns = chain.columns(state);
      double inflow = 0;
      for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
        inflow += left[columns.source(entry)] * columns.rate(entry);
      }
      left[state] = inflow / chain.exitRate(state);
      flow += inflow;
    }
    return flow;
  }

  /** Whether more iteration could settle any state. */
  static boolean canShrink(double[] x, double[] errors) {
    return IntStream.range(0, x.length)
        .anyMatch(state -> x[state] >= UNDERFLOWED && errors[state] > ROUGHLY * x[state]);
  }

  private static int[] find(Generator chain, double[] x, double[] errors) {
    IntPredicate settled = state -> x[state] >= UNDERFLOWED && errors[state] <= ROUGHLY * x[state];
    int likeliest = 0;
    boolean allSettled = true;
    for (int state = 0; state < x.length; state++) {
      likeliest = x[state] > x[likeliest] ? state : likeliest;
      allSettled &= settled.test(state);
    }
    if (allSettled) {
      return new int[0];
    }
    BackwardReachability core = new BackwardReachability(chain, likeliest, settled);
    return IntStream.range(0, x.length).filter(state -> !core.contains(state)).toArray();
  }
}
