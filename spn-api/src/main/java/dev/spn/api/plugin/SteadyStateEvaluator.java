package dev.spn.api.plugin;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.service.Context;
import dev.spn.api.service.Service;
import java.util.List;

/**
 * Computes measures from the stationary vectors of a {@link StationarySolver}. The default methods
 * of that interface call it, so a plugin need not.
 */
@Service("dev.spn:spn-solvers")
public interface SteadyStateEvaluator {
  /** The solver's offer for a measure, from its offers for the chains that the measure needs. */
  Offer assess(StationarySolver solver, Net net, Measure measure, Context context);

  /** Computes measures that {@link #assess} has not refused. */
  Solution solve(StationarySolver solver, Net net, List<Measure> measures, Context context);
}
