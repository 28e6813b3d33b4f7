package dev.spn.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.Results;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Journal;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.SimulationContext;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class SequentialProcedureTest {
  private static final int ROUNDS_BEFORE_THE_END = 5;

  private final StalledEstimator estimator = new StalledEstimator();

  /** Always asks for another round, and simulates no path that could check for cancellation. */
  private static final class StalledEstimator implements Estimator {
    int rounds;

    @Override
    public void extend(double factor) {
      assertThat(++rounds).as("rounds").isLessThanOrEqualTo(ROUNDS_BEFORE_THE_END);
    }

    @Override
    public boolean needsMoreData() {
      return true;
    }

    @Override
    public boolean canExtend() {
      return true;
    }

    @Override
    public boolean hasFixedSize() {
      return false;
    }

    @Override
    public long events() {
      return 1;
    }

    @Override
    public List<Estimate> estimates(Query query) {
      return List.of(Estimate.within(1, 0.5, Accuracy.CONFIDENCE));
    }

    @Override
    public void conclude() {}

    @Override
    public Optional<StateProbabilities> probabilities() {
      return Optional.empty();
    }
  }

  @Test
  void cancellationEndsAnEstimatorThatMakesNoProgress() {
    CancellationException cancelled = new CancellationException();

    // The run itself was not cancelled, so the core reports the exception as the solver's fault.
    assertThatThrownBy(() -> runUntil(cancelled)).cause().isSameAs(cancelled);
    assertThat(estimator.rounds).isEqualTo(ROUNDS_BEFORE_THE_END);
  }

  @Test
  void theTimeLimitEndsAnEstimatorThatMakesNoProgress() {
    Results results = runUntil(ScriptedSolver.timeIsUp());

    assertThat(estimator.rounds).isEqualTo(ROUNDS_BEFORE_THE_END);
    assertThat(results.warnings()).singleElement().asString().contains("not reached within");
  }

  private Results runUntil(RuntimeException end) {
    Cancellation cancellation =
        () -> {
          if (estimator.rounds >= ROUNDS_BEFORE_THE_END) {
            throw end;
          }
        };
    return ScriptedSolver.simulate(
        "place A = 1 transition t: A -> A @ exp(1) measure m = steady(#A)",
        Options.defaults(),
        (net, measures, services) ->
            SequentialProcedure.run(
                new SimulationContext(
                    net, ScriptedSolver.withService(services, Cancellation.class, cancellation)),
                measures,
                problem -> Optional.of(estimator),
                services.service(Journal.class)));
  }
}
