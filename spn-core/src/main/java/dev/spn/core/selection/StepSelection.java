package dev.spn.core.selection;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.plugin.SolverSelector;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.core.discovery.PluginRegistry;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Chooses the solver for a step of an analysis, such as a chain that {@code mrgp} poses. */
public final class StepSelection implements SolverSelector {
  private final PluginRegistry registry;
  private final Context context;
  private final Set<String> used = ConcurrentHashMap.newKeySet();

  /** For one run. */
  public StepSelection(PluginRegistry registry, Context context) {
    this.registry = registry;
    this.context = context;
  }

  /** The names of the solvers that were given a step. */
  public Set<String> used() {
    return Set.copyOf(used);
  }

  @Override
  public Offer offer(Solver solver, Net net, Measure measure) {
    return SolverOffers.offer(solver, net, measure, context);
  }

  @Override
  public <T> T attempt(
      @Nullable String named, Function<Solver, Offer> offers, Function<Solver, T> work) {
    List<Solver> solvers =
        named == null
            ? registry.all(Solver.class)
            : List.of(registry.require(Solver.class, "solver", named));
    OfferRanking bids = new OfferRanking(solvers, named != null, offers, context);
    AnalysisException failure = null;
    for (OfferRanking.Candidate candidate : bids.ranked()) {
      used.add(candidate.solver().name());
      try {
        return work.apply(candidate.solver());
      } catch (AnalysisException e) {
        if (e.reason() == AnalysisException.Reason.PLUGIN_FAILED && named == null) {
          context.warn(e.problem());
        } else if (e.reason() != AnalysisException.Reason.METHOD_FAILED) {
          throw e;
        }
        failure = e;
      }
    }
    throw failure != null
        ? failure
        : new AnalysisException(
            AnalysisException.Reason.UNSUPPORTED,
            "no solver can do this" + bids.refusals(),
            named == null
                ? "change the measures with -m"
                : "name another solver in place of " + named + ", or none");
  }
}
