package dev.spn.api.statespace;

import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import java.util.List;

/** The continuous-time Markov chain of a net whose delays are all memoryless. */
public interface Ctmc {
  /** Its states. */
  StateSpace states();

  /** Its generator matrix Q. */
  Generator generator();

  /**
   * A new reader of the reward rates of these queries. A state's reward is the value of the query's
   * function of the marking, or the rate at which its transitions fire, immediate or not.
   */
  Rewards rewards(List<Query> queries);

  /**
   * The mean number of firings of a transition at time 0, on the way from a vanishing initial
   * marking to a tangible one.
   */
  double initialFirings(Transition transition);

  /** Reads rewards state by state, so that no vector is stored. Each thread needs its own. */
  @FunctionalInterface
  interface Rewards {
    /**
     * Writes a state's reward for each query.
     *
     * @throws dev.spn.api.source.ModelException if one is not a finite number, or an {@code up} is
     *     no truth value
     */
    void read(int state, double[] rewards);
  }
}
