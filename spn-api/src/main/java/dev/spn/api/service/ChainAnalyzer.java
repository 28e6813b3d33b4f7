package dev.spn.api.service;

import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import java.util.List;
import java.util.function.Consumer;

/**
 * Finds the closed classes and the steady state of a continuous-time Markov chain, which may be a
 * plugin's own. It uses the solver that bids least, and refines every probability to the run's
 * relative tolerance, or warns. Several threads may call it at once.
 */
@Service("dev.spn:spn-solvers")
public interface ChainAnalyzer {
  /**
   * A chain of a plugin's own, with the states 0 to {@code size - 1}.
   *
   * @param rates lists the rates in any order, and may be asked to more than once. Two for one pair
   *     of states add up. Those that are 0, or lead from a state to itself, are left out.
   * @throws IllegalArgumentException for no states, a state out of range, or a rate that is
   *     negative, infinite or NaN
   */
  Generator generator(int size, Consumer<Generator.RateVisitor> rates);

  /**
   * The closed communicating classes, also called bottom strongly connected components. Each lists
   * its states in rising order, and they come in the order of their first states.
   */
  List<int[]> closedClasses(Generator chain);

  /**
   * The stationary vector of a chain with one closed class. States outside it have probability 0.
   *
   * @throws dev.spn.api.result.AnalysisException if there are several, so that it is not unique
   */
  StationaryVector stationary(Generator chain);

  /**
   * The limiting distribution of a net's chain from its initial marking: the stationary vector of
   * each closed class, times the chance of ending in that class.
   */
  StationaryVector steadyState(Ctmc chain);
}
