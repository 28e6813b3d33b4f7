package dev.spn.core.selection;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.core.discovery.PluginRegistry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Asks the solvers what they can do. */
public final class SolverOffers {
  private static final String IF_NAMED = "only if named with --solver";

  private final List<Solver> solvers;
  private final Context context;
  private final Net net;
  private final Map<Measure, Offers> known = new HashMap<>();

  record Candidate(Solver solver, double cost, boolean isFallback) {}

  /** What the solvers said of one measure. */
  private static final class Offers {
    final List<Candidate> bids = new ArrayList<>();
    final List<Candidate> fallbacks = new ArrayList<>();
    final Map<String, List<String>> refusers = new LinkedHashMap<>();
    final List<String> faults = new ArrayList<>();
    @Nullable AnalysisException tooLarge;
    String whyHeldBack = "";
  }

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
    return !offers(measure).bids.isEmpty();
  }

  /** The solvers that bid for a measure, cheapest first, or else its fallback. */
  public List<Candidate> candidates(Measure measure) {
    return hasBid(measure) ? offers(measure).bids : fallback(measure).stream().toList();
  }

  /** The solver to turn to when no other takes a measure, or its state space is too large. */
  public Optional<Candidate> fallback(Measure measure) {
    return context.options().certify()
        ? Optional.empty()
        : offers(measure).fallbacks.stream().findFirst();
  }

  /** Why no solver bid for a measure, in a clause. */
  String whyNoBid(Measure measure) {
    Offers offers = offers(measure);
    if (offers.tooLarge != null) {
      return offers.tooLarge.problem();
    }
    if (!offers.whyHeldBack.isEmpty()) {
      return offers.whyHeldBack;
    }
    StringBuilder why = new StringBuilder();
    offers.refusers.forEach(
        (reason, names) -> {
          if (!reason.equals(IF_NAMED)) {
            why.append(why.isEmpty() ? "" : "; for " + String.join(", ", names) + ", ")
                .append(reason);
          }
        });
    return why.isEmpty()
        ? "no numerical solver is loaded; dev.spn:spn-solvers has them"
        : why.toString();
  }

  private Offers offers(Measure measure) {
    return known.computeIfAbsent(measure, this::ask);
  }

  private Offers ask(Measure measure) {
    Offers offers = new Offers();
    boolean named = context.options().solver().isPresent();
    for (Solver solver : solvers) {
      Offer offer;
      try {
        offer = solver.assess(net, measure, context);
      } catch (AnalysisException e) {
        if (e.reason() == AnalysisException.Reason.PLUGIN_FAILED && !named) {
          context.warn(e.problem());
          offers.faults.add(e.problem());
          continue;
        }
        if (e.reason() == AnalysisException.Reason.TOO_LARGE) {
          offers.tooLarge = e;
          continue;
        }
        if (e.reason() != AnalysisException.Reason.UNSUPPORTED || named) {
          throw e;
        }
        // As when it asks for the chain of a net that has none, or for a service that is missing.
        offer = new Offer.Refusal(String.valueOf(e.getMessage()).replace("\n  ", "; "));
      }
      if (offer instanceof Offer.Refusal refusal) {
        offers
            .refusers
            .computeIfAbsent(refusal.reason(), key -> new ArrayList<>())
            .add(solver.name());
      } else if (offer instanceof Offer.Bid || named) {
        offers.bids.add(
            new Candidate(solver, offer instanceof Offer.Bid bid ? bid.cost() : 0, false));
      } else if (offer instanceof Offer.Fallback && !context.options().certify()) {
        offers.fallbacks.add(new Candidate(solver, Double.POSITIVE_INFINITY, true));
      } else {
        if (offer instanceof Offer.OnRequest held && offers.whyHeldBack.isEmpty()) {
          offers.whyHeldBack = held.reason();
        }
        offers.refusers.computeIfAbsent(IF_NAMED, key -> new ArrayList<>()).add(solver.name());
      }
    }
    if (offers.tooLarge != null && offers.bids.isEmpty() && offers.fallbacks.isEmpty()) {
      throw offers.tooLarge;
    }
    offers.bids.sort(Comparator.comparingDouble(Candidate::cost));
    return offers;
  }

  /** The failure for measures that have no candidate, with each solver's reason. */
  public AnalysisException refusal(List<Measure> refused, List<Measure> accepted) {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    for (Measure measure : refused) {
      StringBuilder text = new StringBuilder();
      offers(measure)
          .refusers
          .forEach(
              (reason, names) -> text.append("\n  " + String.join(", ", names) + ": " + reason));
      offers(measure).faults.forEach(fault -> text.append("\n  " + fault));
      byReason.computeIfAbsent(text.toString(), key -> new ArrayList<>()).add(measure.name());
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
