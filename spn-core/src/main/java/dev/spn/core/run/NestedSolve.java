package dev.spn.core.run;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.ModelSolver;
import dev.spn.api.result.Results;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Options;
import java.time.Duration;
import java.util.Map;

/** Solves a model in a run of its own, within that of the plugin that asks. */
final class NestedSolve implements ModelSolver {
  private final Run outer;

  NestedSolve(Run outer) {
    this.outer = outer;
  }

  @Override
  public Results solve(Model model, Map<String, Double> parameters, Options options) {
    Options.Builder own = options.toBuilder().master(null);
    // A simulation ends by its own limit, with the estimate so far, so that must not be the later.
    double left = outer.secondsLeft();
    if (Double.isFinite(left)) {
      Duration rest = Duration.ofMillis(Math.max(1, (long) (1e3 * left)));
      own.maxTime(options.maxTime().filter(limit -> limit.compareTo(rest) < 0).orElse(rest));
    }
    Run run = outer.child(own.build(), outer.service(Cancellation.class)::shouldConclude);
    return run.execute(
        () ->
            new MeasureEvaluation(
                    run, MeasureEvaluation.netAt(run.cancellable(model), parameters, run))
                .solve());
  }
}
