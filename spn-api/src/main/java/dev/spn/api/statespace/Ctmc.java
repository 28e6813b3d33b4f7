package dev.spn.api.statespace;

import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import java.util.List;

/** The continuous-time Markov chain of a net whose delays are all memoryless. */
public interface Ctmc {
  /** Its states. */
  StateSpace states();

  /** Its rates. */
  Generator generator();

  /**
   * A new reader of what each state earns per time unit for these queries: the value of a query's
   * function of the marking, or the rate at which its transition fires, immediate or not.
   */
  Rewards rewards(List<Query> queries);

  /** The mean firings of a transition at time 0, while a vanishing initial marking is left. */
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
