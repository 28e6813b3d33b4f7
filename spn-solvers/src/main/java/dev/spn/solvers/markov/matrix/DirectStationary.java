package dev.spn.solvers.markov.matrix;

import dev.spn.api.statespace.StationaryVector;

/**
 * A distribution from a direct method. It cannot be refined, and has one relative error throughout.
 */
public abstract class DirectStationary implements StationaryVector {
  private final double[] probabilities;
  private final double relativeError;

  /** With the method's own relative error, to which that of rounding is added. */
  public DirectStationary(double[] probabilities, double error) {
    this.probabilities = probabilities;
    // Each state on the way can add a few roundings, and on a line of states they need not cancel.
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
