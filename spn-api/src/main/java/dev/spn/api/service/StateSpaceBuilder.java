package dev.spn.api.service;

import dev.spn.api.net.Net;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateSpace;

/**
 * Explores the markings that a net can reach. Clocks are left aside: any enabled timed transition
 * may fire next. A run builds a net's state space once, however many solvers ask.
 *
 * <p>States may be numbered in any order. A builder should tell {@link Journal#explored} of each
 * state space that it builds, since results take its size from there.
 *
 * <p>Each method throws an {@link dev.spn.api.result.AnalysisException} for a timeless trap, an
 * unbounded place, a state space past the limits, or a net that reads {@code time}.
 */
@Service("dev.spn:spn-solvers")
public interface StateSpaceBuilder {
  /** Counts the markings, vanishing ones too, and keeps none. */
  StateCounts count(Net net);

  /** The reachability graph. */
  StateSpace explore(Net net);

  /** The Markov chain; it also throws if {@link CompiledNet#whyNotMarkovian} has a reason. */
  Ctmc ctmc(Net net);

  /**
   * A builder for another run, such as one point of a sweep. Among the forks of one builder, nets
   * that differ only in their rates and weights are explored once. Forks may work at the same time.
   */
  StateSpaceBuilder fork(Context run);
}
