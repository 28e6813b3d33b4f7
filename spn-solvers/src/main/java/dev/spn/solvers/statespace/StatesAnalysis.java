package dev.spn.solvers.statespace;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.StateCounts;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The {@code states} analysis, which counts the markings and edges of the net without any
 * reduction.
 */
public final class StatesAnalysis implements Analysis {
  @Override
  public String name() {
    return "states";
  }

  @Override
  public String description() {
    return "counts the tangible and vanishing markings, the edges and the deadlocks";
  }

  @Override
  public Map<String, Object> analyse(Model model, Supplier<Net> flat, Context context) {
    Net net = model.untimedNet(context::warn).orElseGet(flat);
    StateCounts counts = context.service(StateSpaceBuilder.class).count(net);
    context
        .service(NetCompiler.class)
        .compile(net)
        .whyNotMarkovian()
        .ifPresent(
            why ->
                context.warn(
                    "clocks are left aside, so some of these markings may never occur: " + why));
    return Map.of("states", counts.byName());
  }
}
