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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Asks the solvers what they can do. */
final class SolverChoice {
  private final Catalogue catalogue;
  private final Context context;

  private record Candidate(Solver solver, double cost) {}

  SolverChoice(Catalogue catalogue, Context context) {
    this.catalogue = catalogue;
    this.context = context;
  }

  /**
   * The solvers for each measure, cheapest first. If a measure has none, it throws with the
   * reasons.
   */
  Map<Measure, List<Solver>> candidates(Net net, List<Measure> measures) {
    List<Solver> solvers = solvers();
    Map<Measure, List<Solver>> byMeasure = new LinkedHashMap<>();
    Map<String, List<String>> refused = new LinkedHashMap<>();
    for (Measure measure : measures) {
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
        StringBuilder reasons = new StringBuilder();
        refusers.forEach(
            (reason, names) -> reasons.append("\n  " + String.join(", ", names) + ": " + reason));
        refused.computeIfAbsent(reasons.toString(), key -> new ArrayList<>()).add(measure.name());
      } else {
        candidates.sort(Comparator.comparingDouble(Candidate::cost));
        byMeasure.put(
            measure, new ArrayList<>(candidates.stream().map(Candidate::solver).toList()));
      }
    }
    if (!refused.isEmpty()) {
      throw refusal(refused, byMeasure.keySet());
    }
    return byMeasure;
  }

  private List<Solver> solvers() {
    List<Solver> all = catalogue.all(Solver.class);
    if (all.isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "no solver is loaded",
          "add dev.spn:spn-solvers to the dependencies");
    }
    Optional<String> named = context.options().solver();
    return named.isPresent()
        ? List.of(catalogue.require(Solver.class, "solver", named.get()))
        : all;
  }

  private AnalysisException refusal(Map<String, List<String>> refused, Set<Measure> accepted) {
    String who = context.options().solver().map(name -> name + " cannot").orElse("no solver can");
    String problem =
        refused.entrySet().stream()
            .map(entry -> who + " compute " + Solving.some(entry.getValue()) + entry.getKey())
            .collect(Collectors.joining("\n"));
    String advice =
        accepted.isEmpty()
            ? "change the model or the measures; `spn plugins` lists what each solver takes"
            : "ask for the other measures by name, as in -m "
                + Names.spell(accepted.iterator().next().name());
    return new AnalysisException(AnalysisException.Reason.UNSUPPORTED, problem, advice);
  }
}
