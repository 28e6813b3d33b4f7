package dev.spn.solvers.markov.matrix;

import dev.spn.api.statespace.StationaryVector;

/** A stationary distribution from a direct method, with the same relative error in every state. */
public abstract class DirectStationary implements StationaryVector {
  private final double[] probabilities;
  private final double relativeError;

  /** With the method's own relative error, to which that of rounding is added. */
  protected DirectStationary(double[] probabilities, double error) {
    this.probabilities = probabilities;
    // Each eliminated state can add a few roundings, and along a line of states they add up.
    relativeError = error + 2.0 * (probabilities.length + 16) * Math.ulp(1.0);
  }

  @Override
  public final int size() {
    return probabilities.length;
  }

  @Override
  public final double probability(int state) {
    return probabilities[state];
  }

  @Override
  public final double error(int state) {
    return relativeError * probabilities[state];
  }
}
