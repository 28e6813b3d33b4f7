package dev.spn.solvers.solver;

import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.SolverSelector;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A step of an analysis that any {@link StationarySolver} can do, one of someone else's too. */
public final class StationaryStep {
  private static final Offer NO_CHAINS =
      new Offer.Refusal("it finds no stationary vector of a bare chain");

  private StationaryStep() {}

  /** Has the run's {@link SolverSelector} choose among the stationary solvers. */
  public static <T> T attempt(
      @Nullable String named,
      Function<StationarySolver, Offer> offers,
      Function<StationarySolver, T> work,
      Context context) {
    return context
        .service(SolverSelector.class)
        .attempt(
            named,
            solver ->
                solver instanceof StationarySolver stationary
                    ? offers.apply(stationary)
                    : NO_CHAINS,
            solver -> work.apply((StationarySolver) solver));
  }
}
