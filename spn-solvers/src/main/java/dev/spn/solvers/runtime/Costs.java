package dev.spn.solvers.runtime;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.statespace.Generator;
import java.util.Optional;

/** The scale of bids, whose unit is a vectorized multiplication and addition. */
public final class Costs {
  /** Reading one entry of a sparse matrix. */
  public static final double ENTRY = 6;

  /** Some minutes of work, which {@code auto} should not start just because a method failed. */
  public static final double MOST_UNASKED = 2e12;

  /** The offer of a solver that would take longer than that. */
  public static final Offer TOO_SLOW =
      new Offer.OnRequest(
          "each numerical solver would take too long, unless it is named with --solver");

  private Costs() {}

  /**
   * A typical iterative solution. Below the constant, elimination is the more accurate and quick.
   */
  public static double ofIteration(Generator chain) {
    return 2e7 + 1000.0 * chain.entries();
  }

  /** A bid, unless the cost is so high that the user has to ask for it. */
  public static Offer offer(double cost) {
    return cost > MOST_UNASKED ? TOO_SLOW : new Offer.Bid(cost);
  }

  /** Why no solver of Markov chains takes a measure of this net, if there is a reason. */
  public static Optional<Offer> refusal(Net net, Measure measure, Context context) {
    Optional<String> why = context.service(NetCompiler.class).compile(net).whyNotMarkovian();
    if (why.isPresent()) {
      return Optional.of(new Offer.Refusal("the net is no Markov chain: " + why.get()));
    }
    for (Query query : measure.queries()) {
      if (!query.kind().countsFirings() && query.reward().readsTime()) {
        return Optional.of(new Offer.Refusal(query + " depends on the time"));
      }
    }
    return Optional.empty();
  }
}
