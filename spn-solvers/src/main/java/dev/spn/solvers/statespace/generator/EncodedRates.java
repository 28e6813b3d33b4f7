package dev.spn.solvers.statespace.generator;

import dev.spn.solvers.statespace.firing.SuccessorList;

/**
 * A reusable buffer for the rates of a batch of edges, with their codes unless the dictionary is
 * full.
 */
public final class EncodedRates {
  char[] codes = new char[0];
  double[] rates = new double[0];
  boolean isCoded;

  /** Replaces the content by the rates of the edges to these successors. */
  public void set(SuccessorList successors, RateDictionary.Encoder encoder) {
    int count = successors.size();
    if (codes.length < count) {
      codes = new char[2 * count];
      rates = new double[2 * count];
    }
    successors.copyEdgeRates(rates);
    isCoded = encoder.encode(rates, count, codes);
  }
}
