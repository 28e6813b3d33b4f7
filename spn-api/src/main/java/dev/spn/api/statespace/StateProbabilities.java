package dev.spn.api.statespace;

import dev.spn.api.estimate.Estimate;

/** A probability for each state of a net. */
public interface StateProbabilities {
  /** The states. */
  StateSpace states();

  /** The probability of a state. */
  Estimate probability(int state);

  /** The mean time from entering a state until the marking changes; infinite if it never does. */
  double meanResidenceTime(int state);
}
