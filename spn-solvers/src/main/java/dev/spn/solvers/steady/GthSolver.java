package dev.spn.solvers.steady;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.solvers.stationary.DirectStationary;
import java.util.List;

/**
 * Long-run measures of Markovian nets by elimination. It suits small chains, and long, narrow ones.
 */
public final class GthSolver implements Solver {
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
    return LongRun.assess(net, measure, context, Decomposition::eliminationCost);
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    Cancellation cancellation = context.service(Cancellation.class);
    Progress progress = context.service(Progress.class);
    return new LongRun(net, context, chain -> new DirectStationary(chain, cancellation, progress))
        .solve(measures);
  }
}
