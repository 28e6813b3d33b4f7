package dev.spn.sim.rareevent.zerovariance;

import java.util.Arrays;

/** Doob's h-transform of a truncated chain, with h its value function. Threads may share it. */
public final class DoobTransform {
  /**
   * The rate at which time is discounted. It is added to every exit rate, so sojourns are shorter.
   */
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
   * A rate for each enabled transition, in the firing rule's order, and then the rate of cutting
   * the path off. Empty for a state that contributes nothing. It must not be changed.
   */
  public double[] of(int state) {
    return rates[state];
  }
}
