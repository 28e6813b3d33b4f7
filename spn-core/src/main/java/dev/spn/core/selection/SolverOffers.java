package dev.spn.core.selection;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.core.discovery.PluginRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The offers of the solvers for each measure of a net. Each solver is asked once for each. */
public final class SolverOffers {
  /**
   * What a solver that lists no kinds is offered. Released plugins rely on it, so it never grows.
   */
  private static final Set<Query.Kind> DEFAULT_KINDS =
      Set.of(
          Query.Kind.STEADY,
          Query.Kind.THROUGHPUT,
          Query.Kind.AT,
          Query.Kind.ACCUMULATED,
          Query.Kind.AVERAGE,
          Query.Kind.FIRINGS,
          Query.Kind.RELIABILITY,
          Query.Kind.UNRELIABILITY,
          Query.Kind.MTTF,
          Query.Kind.MUT,
          Query.Kind.MDT,
          Query.Kind.MTBF);

  /** Ends the refusal on behalf of a solver that has not opted into a kind. */
  static final String UNKNOWN_KIND = " is not among the measures that it knows";

  private final List<Solver> solvers;
  private final Context context;
  private final Net net;
  private final Map<Measure, OfferRanking> known = new HashMap<>();

  /** Asks the solver that the options name, or else all. */
  public SolverOffers(PluginRegistry registry, Context context, Net net) {
    this.context = context;
    this.net = net;
    List<Solver> all = registry.all(Solver.class);
    if (all.isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "no solver is loaded",
          "add dev.spn:spn-solvers or dev.spn:spn-sim to the dependencies");
    }
    Optional<String> named = context.options().solver();
    solvers =
        named.isPresent() ? List.of(registry.require(Solver.class, "solver", named.get())) : all;
  }

  /** Whether a solver takes a measure other than as a fallback. */
  public boolean hasBid(Measure measure) {
    return !bids(measure).ranked().isEmpty();
  }

  /** Whether a solver takes a measure as a fallback. */
  public boolean hasFallback(Measure measure) {
    return fallback(measure).isPresent();
  }

  /** The solvers that bid for a measure, cheapest first, or else its fallback. */
  List<OfferRanking.Candidate> candidates(Measure measure) {
    return hasBid(measure) ? bids(measure).ranked() : fallback(measure).stream().toList();
  }

  /** The solver to turn to when no other takes a measure, or its state space is too large. */
  Optional<OfferRanking.Candidate> fallback(Measure measure) {
    return context.options().certify() ? Optional.empty() : bids(measure).fallback();
  }

  /** Why no solver bid for a measure, in a clause. */
  String whyNoBid(Measure measure) {
    return bids(measure).whyNoBid();
  }

  private OfferRanking bids(Measure measure) {
    boolean named = context.options().solver().isPresent();
    return known.computeIfAbsent(
        measure,
        key ->
            new OfferRanking(
                solvers, named, solver -> offer(solver, net, measure, context), context));
  }

  /** A solver never sees a kind of query that it has not opted into. */
  static Offer offer(Solver solver, Net net, Measure measure, Context context) {
    Set<Query.Kind> listed = solver.queryKinds();
    for (Query query : measure.queries()) {
      if (!(listed.isEmpty() ? DEFAULT_KINDS : listed).contains(query.kind())) {
        return new Offer.Refusal(query.kind() + UNKNOWN_KIND);
      }
    }
    return solver.assess(net, measure, context);
  }

  /** The failure for measures that have no candidate, with each solver's reason. */
  public AnalysisException refusal(List<Measure> refused, List<Measure> accepted) {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    for (Measure measure : refused) {
      byReason
          .computeIfAbsent(bids(measure).refusals(), key -> new ArrayList<>())
          .add(measure.name());
    }
    Optional<String> named = context.options().solver();
    String who = named.map(name -> name + " cannot").orElse("no solver can");
    String problem =
        byReason.entrySet().stream()
            .map(entry -> who + " compute " + Names.some(entry.getValue()) + entry.getKey())
            .collect(Collectors.joining("\n"));
    String advice =
        accepted.stream()
            .filter(measure -> !measure.asksForProbabilities())
            .findFirst()
            .map(
                measure ->
                    "ask for the other measures by name, as in -m " + Names.spell(measure.name()))
            .orElse("change the model or the measures; `spn plugins` lists what each solver takes");
    String first =
        named.isPresent()
            ? "leave out --solver"
            : context.options().certify()
                ? "leave out --certify"
                : "add dev.spn:spn-sim to simulate";
    return new AnalysisException(
        AnalysisException.Reason.UNSUPPORTED, problem, first + ", or " + advice);
  }
}
