package dev.spn.solvers.markov.iterative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.graph.FlowOrdering;

/**
 * The states whose probabilities are not yet right even roughly, with those that can reach the most
 * likely state only through them. An iteration may stop while they seem too unlikely to matter,
 * unless the chain can be trapped among them: then they may really hold most of the probability.
 */
final class UnconvergedStates {
  /** A state has converged roughly once its relative error is this small. */
  private static final double ROUGH_ERROR = 0.01;

  /** The total flow below which no trap can be left, since a trap would keep a flow of 1. */
  private static final double DRAINED = 0.01;

  /** As a last resort, a small chain gets this many updates of a state: about a second. */
  private static final double MIN_UPDATES = 1e8;

  /**
   * A sweep that skips states counts for at least this share of one over the whole chain. Otherwise
   * a trap of a few states would be given the time to drain.
   */
  private static final double MIN_SWEEP_WORK = 1.0 / 16;

  /** A probability below this may have lost all its digits to underflow. */
  static final double UNDERFLOWED = 1e-250;

  private UnconvergedStates() {}

  /**
   * Whether the chain soon leaves these states, from any of them. Each starts with the mass that
   * gives it an outflow of 1, and sweeps over them alone let the mass drain to the other states. A
   * trap would keep its flow. If it drains slowly, {@link SparseDrainage} takes over. The work is
   * at most that of {@code mostSweeps} over the whole chain.
   */
  static boolean holdNoTrap(
      Generator chain, double[] x, double[] errors, long mostSweeps, Cancellation cancellation) {
    int[] states = find(chain, x, errors);
    if (states.length == 0) {
      return true;
    }
    double[] mass = new double[x.length];
    for (int state : states) {
      mass[state] = 1 / chain.exitRate(state);
    }
    boolean canConverge = canConverge(x, errors);
    double mostUpdates = Math.max(canConverge ? 0 : MIN_UPDATES, (double) mostSweeps * x.length);
    double before = Double.POSITIVE_INFINITY;
    // If most states are unconverged, the chain drifts far, and a few sweeps cannot follow it.
    boolean isSlow = states.length > x.length / 2;
    boolean triedSparse = false;
    for (double updates = 0; updates < mostUpdates; updates += 2.0 * states.length) {
      cancellation.check();
      if (isSlow && !triedSparse && SparseDrainage.fitsInMemory(chain, states)) {
        double leastUpdates = Math.min(states.length, MIN_SWEEP_WORK * x.length);
        boolean drains =
            new SparseDrainage(chain, FlowOrdering.of(chain, states), mass, DRAINED)
                .drains(mostUpdates - updates, leastUpdates, cancellation);
        // Where more iteration cannot help either, the whole sweeps go on as the last resort.
        if (drains || canConverge) {
          return drains;
        }
        triedSparse = true;
      }
      sweep(chain, states, mass, true);
      double flow = sweep(chain, states, mass, false);
      if (flow < DRAINED || Math.abs(flow - before) < 1e-9 * flow) {
        return flow < DRAINED;
      }
      isSlow = flow > before / 2;
      before = flow;
    }
    return false;
  }

  /** One Gauss-Seidel sweep over the given states, which returns the total flow into them. */
  private static double sweep(Generator chain, int[] states, double[] mass, boolean forward) {
    double flow = 0;
    for (int i = 0; i < states.length; i++) {
      int state = states[forward ? i : states.length - 1 - i];
      Generator.Columns columns = chain.columns(state);
      double inflow = 0;
      for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
        inflow += mass[columns.source(entry)] * columns.rate(entry);
      }
      mass[state] = inflow / chain.exitRate(state);
      flow += inflow;
    }
    return flow;
  }

  /** Whether any state that has not underflowed is still unconverged. */
  static boolean canConverge(double[] x, double[] errors) {
    for (int state = 0; state < x.length; state++) {
      if (x[state] >= UNDERFLOWED && errors[state] > ROUGH_ERROR * x[state]) {
        return true;
      }
    }
    return false;
  }

  private static int[] find(Generator chain, double[] x, double[] errors) {
    boolean[] unconverged = new boolean[x.length];
    int likeliest = 0;
    boolean any = false;
    for (int state = 0; state < x.length; state++) {
      likeliest = x[state] > x[likeliest] ? state : likeliest;
      unconverged[state] = !(x[state] >= UNDERFLOWED && errors[state] <= ROUGH_ERROR * x[state]);
      any |= unconverged[state];
    }
    return any ? new BackwardReachability(chain, likeliest, unconverged).others() : new int[0];
  }
}
