package dev.spn.solvers.runtime;

import dev.spn.api.plugin.Offer;
import dev.spn.api.statespace.Generator;
import java.util.List;

/** The scale of bids, whose unit is a vectorized multiplication and addition. */
public final class Costs {
  /** Reading one entry of a sparse matrix. */
  public static final double ENTRY = 6;

  /** Some minutes of work, which {@code auto} should not start just because a method failed. */
  public static final double MAX_AUTO_COST = 2e12;

  /** The offer of a solver that would take longer than that. */
  public static final Offer TOO_SLOW =
      new Offer.OnRequest(
          "each numerical solver would take too long, unless it is named with --solver");

  private Costs() {}

  /**
   * The cost of a typical iterative solution. The constant part leaves small chains to elimination,
   * which is the more accurate, and quick there.
   */
  public static double ofIteration(Generator chain) {
    return 2e7 + 1000.0 * chain.entries();
  }

  /** A bid, unless the cost is so high that the user has to ask for it. */
  public static Offer offer(double cost) {
    return cost > MAX_AUTO_COST ? TOO_SLOW : new Offer.Bid(cost);
  }

  /** The offer for several tasks that share their work: a refusal, or else the least willing. */
  public static Offer mostExpensive(List<Offer> offers) {
    Offer mostExpensive = new Offer.Bid(0);
    for (Offer offer : offers) {
      if (offer instanceof Offer.Refusal) {
        return offer;
      }
      if (mostExpensive instanceof Offer.Bid before
          && !(offer instanceof Offer.Bid bid && bid.cost() <= before.cost())) {
        mostExpensive = offer;
      }
    }
    return mostExpensive;
  }

  /** Whether an offer is {@link #TOO_SLOW}. A record's first {@code equals} takes milliseconds. */
  @SuppressWarnings("ReferenceEquality")
  public static boolean isTooSlow(Offer offer) {
    return offer == TOO_SLOW;
  }
}
