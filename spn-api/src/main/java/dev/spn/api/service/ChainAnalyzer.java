package dev.spn.api.service;

import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import java.util.List;

/**
 * Finds the closed classes and the steady state of a continuous-time Markov chain, which may be a
 * plugin's own. It uses the solver that bids least, and refines every probability to the run's
 * relative tolerance. Several threads may call it at once.
 */
@Service("dev.spn:spn-solvers")
public interface ChainAnalyzer {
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
