package dev.spn.solvers.stationary;

import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.StrongComponents;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The states whose probabilities are not yet right even roughly, with those that only they connect
 * to the most likely state. An iteration may stop while they are too unlikely to matter, unless the
 * chain can be trapped among them: then they may really hold most of the probability.
 */
final class Outskirts {
  private static final double ROUGHLY = 0.01;

  /** Below this, probabilities have underflowed, and the check by aggregation answers for them. */
  static final double UNDERFLOWED = 1e-250;

  private Outskirts() {}

  /**
   * Whether the chain leaves the outskirts, from anywhere in them, within so many sweeps. Each of
   * their states starts with one unit of flow, and in the end next to nothing may be left of it
   * all.
   */
  static boolean drain(
      Generator chain, double[] x, double[] errors, long mostSweeps, Cancellation cancellation) {
    int[] states = find(chain, x, errors);
    double[] left = new double[states.length == 0 ? 0 : x.length];
    for (int state : states) {
      left[state] = 1 / chain.exitRate(state);
    }
    for (long sweep = 0; sweep < mostSweeps; sweep++) {
      cancellation.check();
      if (sweep(chain, states, left) < ROUGHLY) {
        return true;
      }
    }
    return false;
  }

  private static double sweep(Generator chain, int[] states, double[] left) {
    double flow = 0;
    for (int state : states) {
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

  private static int[] find(Generator chain, double[] x, double[] errors) {
    IntPredicate settled = state -> x[state] < UNDERFLOWED || errors[state] <= ROUGHLY * x[state];
    int likeliest = 0;
    boolean allSettled = true;
    for (int state = 0; state < x.length; state++) {
      likeliest = x[state] > x[likeliest] ? state : likeliest;
      allSettled &= settled.test(state);
    }
    if (allSettled) {
      return new int[0];
    }
    boolean[] inCore = StrongComponents.reaching(chain, likeliest, settled);
    return IntStream.range(0, x.length).filter(state -> !inCore[state]).toArray();
  }
}
