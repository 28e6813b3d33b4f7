package dev.spn.core.run;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Asks the solvers what they can do. */
final class SolverChoice {
  private final List<Solver> solvers;
  private final Context context;
  private final Net net;
  private final Map<Measure, List<Candidate>> known = new HashMap<>();
  private final Map<Measure, String> reasons = new HashMap<>();

  record Candidate(Solver solver, double cost) {}

  SolverChoice(Catalogue catalogue, Context context, Net net) {
    this.context = context;
    this.net = net;
    List<Solver> all = catalogue.all(Solver.class);
    if (all.isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "no solver is loaded",
          "add dev.spn:spn-solvers to the dependencies");
    }
    Optional<String> named = context.options().solver();
    solvers =
        named.isPresent() ? List.of(catalogue.require(Solver.class, "solver", named.get())) : all;
  }

  /** The solvers that take a measure, cheapest first. */
  List<Candidate> candidates(Measure measure) {
    return known.computeIfAbsent(measure, this::ask);
  }

  private List<Candidate> ask(Measure measure) {
    List<Candidate> candidates = new ArrayList<>();
    Map<String, List<String>> refusers = new LinkedHashMap<>();
    for (Solver solver : solvers) {
      Offer offer = solver.assess(net, measure, context);
      if (offer instanceof Offer.Bid bid) {
        candidates.add(new Candidate(solver, bid.cost()));
      } else if (offer instanceof Offer.OnRequest && context.options().solver().isPresent()) {
        candidates.add(new Candidate(solver, 0));
      } else {
        String reason =
            offer instanceof Offer.Refusal refusal
                ? refusal.reason()
                : "only if named with --solver";
        refusers.computeIfAbsent(reason, key -> new ArrayList<>()).add(solver.name());
      }
    }
    if (candidates.isEmpty()) {
      StringBuilder text = new StringBuilder();
      refusers.forEach(
          (reason, names) -> text.append("\n  " + String.join(", ", names) + ": " + reason));
      reasons.put(measure, text.toString());
    }
    candidates.sort(Comparator.comparingDouble(Candidate::cost));
    return candidates;
  }

  /** The failure for measures that have no candidate, with each solver's reason. */
  AnalysisException refusal(List<Measure> refused, List<Measure> accepted) {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    for (Measure measure : refused) {
      byReason.computeIfAbsent(reasons.get(measure), key -> new ArrayList<>()).add(measure.name());
    }
    Optional<String> named = context.options().solver();
    String who = named.map(name -> name + " cannot").orElse("no solver can");
    String problem =
        byReason.entrySet().stream()
            .map(entry -> who + " compute " + Solving.some(entry.getValue()) + entry.getKey())
            .collect(Collectors.joining("\n"));
    String advice =
        accepted.stream()
            .filter(measure -> !measure.asksForProbabilities())
            .findFirst()
            .map(
                measure ->
                    "ask for the other measures by name, as in -m " + Names.spell(measure.name()))
            .orElse("change the model or the measures; `spn plugins` lists what each solver takes");
    return new AnalysisException(
        AnalysisException.Reason.UNSUPPORTED,
        problem,
        (named.isPresent() ? "leave out --solver, or " : "") + advice);
  }
}
