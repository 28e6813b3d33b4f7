package dev.spn.api.statespace;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Net;

/**
 * A probability for each of a net's states. A numerical solver numbers them as the {@link
 * StateSpace} does; a simulation has those that it visited.
 */
public interface StateProbabilities {
  /** The net. */
  Net net();

  /** The number of states. */
  int size();

  /** A new array that holds a state's marking. */
  int[] marking(int state);

  /** The probability of a state. */
  Estimate probability(int state);

  /**
   * The mean time from entering a state until the marking changes. It is infinite if it never does,
   * and NaN if no path was seen to leave it.
   */
  double meanResidenceTime(int state);
}
