package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.gth.Envelope;
import dev.spn.solvers.markov.gth.GthStationary;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;

/** Elimination in the order that the states were found. It suits small chains, and narrow ones. */
public final class GthSolver implements StationarySolver {
  @Override
  public String name() {
    return "gth";
  }

  @Override
  public String description() {
    return "long-run measures and mttf, by elimination; for small or narrow chains";
  }

  @Override
  public Offer assess(Generator chain, Context context) {
    return Costs.offer(operations(chain, context));
  }

  /** The multiplications and additions of eliminating within the chain's band. */
  static double operations(Generator chain, Context context) {
    return Envelope.operations(chain, context.service(RunCache.class));
  }

  @Override
  public StationaryVector stationary(Generator chain, Context context) {
    return new GthStationary(chain, context);
  }
}
