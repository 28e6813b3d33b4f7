package dev.spn.solvers.solver;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.iterative.IterativeStationary;
import dev.spn.solvers.runtime.Costs;
import java.util.Map;

/** Sparse iteration. It suits large chains. */
public final class IterativeSolver implements StationarySolver {
  private static final String MAX_ITERATIONS = "max-iterations";
  private static final long DEFAULT_ITERATIONS = 20_000;

  /** Giving every probability its digits costs this many times as much as giving a mean its own. */
  private static final double EVERY_STATE = 2;

  @Override
  public String name() {
    return "iterative";
  }

  @Override
  public String description() {
    return "long-run measures and mttf, by Gauss-Seidel and aggregation; for large chains";
  }

  @Override
  public Map<String, String> options() {
    return Map.of(
        MAX_ITERATIONS, "sweeps and cycles before it gives up (" + DEFAULT_ITERATIONS + ")");
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    // This reports a faulty option, whichever solver is chosen.
    mostIterations(context);
    Offer offer =
        SteadyStateEvaluation.offer(
            this, chain -> bid(Costs.ofIteration(chain)), net, measure, context);
    return Costs.isTooSlow(offer) ? bid(Costs.MAX_AUTO_COST) : offer;
  }

  @Override
  public Offer assess(Generator chain, Context context) {
    return bid(EVERY_STATE * Costs.ofIteration(chain));
  }

  /** It is the last resort for large chains, so it bids whatever the cost. */
  private static Offer bid(double cost) {
    return new Offer.Bid(Math.min(cost, Costs.MAX_AUTO_COST));
  }

  @Override
  public StationaryVector stationary(Generator chain, Context context) {
    return new IterativeStationary(chain, context, mostIterations(context));
  }

  private static long mostIterations(Context context) {
    String text = context.options().pluginOptions().get(MAX_ITERATIONS);
    if (text != null && !text.matches("[1-9]\\d{0,17}")) {
      throw new ModelException(
          Location.NONE,
          MAX_ITERATIONS + " must be a whole number of at least 1, but is " + Names.quote(text),
          "");
    }
    return text == null ? DEFAULT_ITERATIONS : Long.parseLong(text);
  }
}
