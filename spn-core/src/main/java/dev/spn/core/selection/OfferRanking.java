package dev.spn.core.selection;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the solvers offer for one piece of work, with the cheapest bid first. Every choice of a
 * method, for a measure or for a step of an analysis, is made from this ranking.
 */
final class OfferRanking {
  private static final String IF_NAMED = "only if named with --solver";

  /** A solver that takes the work, and its cost. */
  record Candidate(Solver solver, double cost, boolean isFallback) {}

  private final List<Candidate> ranked = new ArrayList<>();
  private final List<Candidate> fallbacks = new ArrayList<>();
  private final Map<String, List<String>> refusersByReason = new LinkedHashMap<>();
  private final List<String> faults = new ArrayList<>();
  private @Nullable AnalysisException tooLarge;
  private String whyHeldBack = "";

  /**
   * Asks each solver for its offer.
   *
   * @param named whether the user chose the solver, which then counts as bidding unless it refuses
   */
  OfferRanking(
      List<Solver> solvers, boolean named, Function<Solver, Offer> offers, Context context) {
    for (Solver solver : solvers) {
      try {
        add(solver, offers.apply(solver), named, context);
      } catch (AnalysisException e) {
        if (e.reason() == AnalysisException.Reason.PLUGIN_FAILED && !named) {
          context.warn(e.problem());
          faults.add(e.problem());
        } else if (e.reason() == AnalysisException.Reason.TOO_LARGE) {
          tooLarge = e;
        } else if (e.reason() == AnalysisException.Reason.UNSUPPORTED && !named) {
          // It asked for the chain of a net that has none, or for a service that is missing.
          refuse(solver, String.valueOf(e.getMessage()).replace("\n  ", "; "));
        } else {
          throw e;
        }
      }
    }
    if (tooLarge != null && ranked.isEmpty() && fallbacks.isEmpty()) {
      throw tooLarge;
    }
    ranked.sort(Comparator.comparingDouble(Candidate::cost));
  }

  private void add(Solver solver, Offer offer, boolean named, Context context) {
    if (offer instanceof Offer.Refusal refusal) {
      refuse(solver, refusal.reason());
    } else if (offer instanceof Offer.Bid || named) {
      ranked.add(new Candidate(solver, offer instanceof Offer.Bid bid ? bid.cost() : 0, false));
    } else if (offer instanceof Offer.Fallback && !context.options().certify()) {
      fallbacks.add(new Candidate(solver, Double.POSITIVE_INFINITY, true));
    } else {
      if (offer instanceof Offer.OnRequest held && whyHeldBack.isEmpty()) {
        whyHeldBack = held.reason();
      }
      refuse(solver, IF_NAMED);
    }
  }

  private void refuse(Solver solver, String reason) {
    refusersByReason.computeIfAbsent(reason, key -> new ArrayList<>()).add(solver.name());
  }

  /** The solvers that bid, cheapest first. */
  List<Candidate> ranked() {
    return ranked;
  }

  /** The solver to turn to when none bids, or the state space is too large. */
  Optional<Candidate> fallback() {
    return fallbacks.stream().findFirst();
  }

  /** Why no solver bid, in a clause. */
  String whyNoBid() {
    if (tooLarge != null) {
      return tooLarge.problem();
    }
    if (!whyHeldBack.isEmpty()) {
      return whyHeldBack;
    }
    boolean isKnownToOne =
        refusersByReason.keySet().stream()
            .anyMatch(
                reason -> !reason.equals(IF_NAMED) && !reason.endsWith(SolverOffers.UNKNOWN_KIND));
    StringBuilder why = new StringBuilder();
    refusersByReason.forEach(
        (reason, names) -> {
          if (!reason.equals(IF_NAMED)
              && !(isKnownToOne && reason.endsWith(SolverOffers.UNKNOWN_KIND))) {
            why.append(why.isEmpty() ? "" : "; for " + String.join(", ", names) + ", ")
                .append(reason);
          }
        });
    return why.isEmpty()
        ? "no numerical solver is loaded; dev.spn:spn-solvers has them"
        : why.toString();
  }

  /** Each reason for a refusal, with the solvers that gave it, on an indented line of its own. */
  String refusals() {
    StringBuilder text = new StringBuilder();
    refusersByReason.forEach(
        (reason, names) -> text.append("\n  " + String.join(", ", names) + ": " + reason));
    faults.forEach(fault -> text.append("\n  " + fault));
    return text.toString();
  }
}
