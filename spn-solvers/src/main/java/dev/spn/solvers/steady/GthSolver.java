package dev.spn.solvers.steady;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.solvers.stationary.DirectStationary;
import java.util.List;

/**
 * Long-run measures of Markovian nets by elimination. It suits small chains, and long, narrow ones.
 */
public final class GthSolver implements Solver {
  /** Some minutes of work, which {@code auto} should not start just because an iteration failed. */
  private static final double MOST_COST_UNASKED = 2e12;

  @Override
  public String name() {
    return "gth";
  }

  @Override
  public String description() {
    return "steady and throughput of Markovian nets, by elimination; for small or narrow chains";
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    Offer offer = LongRun.assess(net, measure, context, Decomposition::eliminationCost);
    return offer instanceof Offer.Bid bid && bid.cost() > MOST_COST_UNASKED
        ? new Offer.OnRequest()
        : offer;
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {

    return new LongRun(net, context, chain -> new DirectStationary(chain, context)).solve(measures);
  }
}
