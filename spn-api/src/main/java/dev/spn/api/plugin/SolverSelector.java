package dev.spn.api.plugin;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.service.Service;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Chooses among the solvers as {@code auto} does, for work that is only a step of an analysis. */
@Service("dev.spn:spn-core")
public interface SolverSelector {
  /**
   * A solver's offer for a measure; a refusal if it does not {@linkplain Solver#queryKinds know}
   * it.
   */
  Offer offer(Solver solver, Net net, Measure measure);

  /**
   * Does the work with the solver that bids least, and with the next if that method fails.
   *
   * @param named the one solver to use, which then need not bid; null to ask all
   * @param offers gives a solver's offer for the work
   * @throws dev.spn.api.result.AnalysisException if no solver takes the work, or all fail
   */
  <T> T attempt(@Nullable String named, Function<Solver, Offer> offers, Function<Solver, T> work);
}
