package dev.spn.sim.rareevent.zerovariance;

import java.util.Arrays;

/** The biased rates of each explored marking. Threads may share it. */
public final class DoobTransform {
  /** The rate at which time is discounted, by which every stay is that much shorter. */
  public final double discount;

  private final TruncatedChain chain;
  private final double[][] rates;

  DoobTransform(TruncatedChain chain, ValueFunction function) {
    this.chain = chain;
    discount = function.discount;
    rates = new double[chain.states.size()][];
    Arrays.setAll(rates, function::biasedRates);
  }

  /** A marking's state, or a negative number if it was not explored. */
  public int find(int[] marking, boolean wasInEvent) {
    return chain.find(marking, wasInEvent);
  }

  /** The state that an edge leads to, or a negative number if it has to be found. */
  public int successor(int state, int edge) {
    return chain.states.get(state).targets[edge];
  }

  /**
   * A rate for each enabled transition, in the firing rule's order, and then that of cutting the
   * path off. Empty where nothing is to be gained. It must not be changed.
   */
  public double[] of(int state) {
    return rates[state];
  }
}
