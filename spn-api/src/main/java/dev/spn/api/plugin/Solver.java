package dev.spn.api.plugin;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.service.Context;
import java.util.List;
import java.util.Set;

/** A method that computes measures. */
public interface Solver extends Plugin {
  /**
   * The kinds of query that it knows. It is never offered a measure with any other. An empty set,
   * the default, stands for the twelve kinds from {@code STEADY} to {@code MTBF} and for no kind
   * that is added to them, so a solver has to opt into each new one.
   */
  default Set<Query.Kind> queryKinds() {
    return Set.of();
  }

  /**
   * Says whether it can compute a measure, and at what cost. It may build the state space to find
   * out, since the run keeps that for whichever solver is chosen.
   */
  Offer assess(Net net, Measure measure, Context context);

  /**
   * Computes measures that it has not refused. It gives wider bounds if it cannot reach the
   * tolerance; then another solver is tried, or the user is warned. Under {@link
   * dev.spn.api.service.Options#certify}, bounds that are not proved count as a failure.
   *
   * @throws dev.spn.api.result.AnalysisException if it has no error that it can vouch for
   */
  Solution solve(Net net, List<Measure> measures, Context context);

  /**
   * Does, on another machine, a task that this solver gave to the {@link
   * dev.spn.api.service.Dispatcher}. A task may be done more than once.
   */
  default byte[] serve(Net net, byte[] task, Context context) {
    throw new UnsupportedOperationException(name() + " sends no tasks");
  }
}
