package dev.spn.solvers.runtime;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Chooses among solvers as {@code auto} does, for work that is not a measure. */
public final class Cheapest {
  private Cheapest() {}

  /**
   * Does the work with the solver of this family that bids least, and with the next if it fails.
   */
  public static <S extends Solver, T> T attempt(
      List<Solver> solvers, Class<S> family, Function<S, Offer> offers, Function<S, T> work) {
    Map<S, Double> costs = new LinkedHashMap<>();
    String reason = "";
    for (Solver solver : solvers) {
      Offer offer =
          family.isInstance(solver)
              ? offers.apply(family.cast(solver))
              : new Offer.Refusal("it has no method for this analysis");
      if (offer instanceof Offer.Refusal refusal) {
        reason =
            family.isInstance(solver) || reason.isEmpty()
                ? solver.name() + ": " + refusal.reason()
                : reason;
      } else if (offer instanceof Offer.Bid || solvers.size() == 1) {
        costs.put(family.cast(solver), offer instanceof Offer.Bid bid ? bid.cost() : 0.0);
      }
    }
    AnalysisException failure =
        new AnalysisException(
            AnalysisException.Reason.UNSUPPORTED,
            "no solver can do this\n  " + reason,
            "change the measures with -m, or leave out --solver");
    for (Map.Entry<S, Double> bid :
        costs.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList()) {
      try {
        return work.apply(bid.getKey());
      } catch (AnalysisException e) {
        if (e.reason() != AnalysisException.Reason.METHOD_FAILED) {
          throw e;
        }
        failure = e;
      }
    }
    throw failure;
  }
}
