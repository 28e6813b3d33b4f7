package dev.spn.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.net.Transition;
import dev.spn.api.result.Results;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Journal;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulation;
import dev.spn.api.source.Names;
import dev.spn.core.Spn;
import dev.spn.sim.estimator.SimulationContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** Short ways to simulate a text or an example. No numerical solver is on this class path. */
final class Models {
  static final Spn SPN = Spn.load();

  private Models() {}

  static Model example(String name) {
    return SPN.read(Path.of(System.getProperty("examples"), name + ".spn"));
  }

  static Results simulate(String text) {
    return SPN.simulate(SPN.parse(text), rough().build());
  }

  /** Simulates as if the time limit came after so many firings, so that a test needs no clock. */
  static Results simulateUpTo(long firings, String text) {
    return simulateUntil(context -> context.executor.firings() > firings, text);
  }

  /** Simulates as if the time limit came at the first check at which a condition holds. */
  static Results simulateUntil(Predicate<SimulationContext> isTimeUp, String text) {
    return ScriptedSolver.simulate(
        text,
        rough().threads(1).build(),
        (net, measures, services) -> {
          List<SimulationContext> started = new ArrayList<>();
          Cancellation limit =
              () -> {
                if (started.stream().anyMatch(isTimeUp)) {
                  throw ScriptedSolver.timeIsUp();
                }
              };
          started.add(
              new SimulationContext(
                  net, ScriptedSolver.withService(services, Cancellation.class, limit)));
          return SequentialProcedure.run(
              started.get(0),
              measures,
              problem -> Optional.empty(),
              services.service(Journal.class));
        });
  }

  /** At this level, a sound interval misses once in ten thousand. */
  static Options.Builder rough() {
    return Options.builder().confidence(0.9999).precision(0.03);
  }

  static Simulation start(String text) {
    return SPN.study(SPN.parse(text), Options.defaults()).simulation();
  }

  static void assertHolds(Estimate interval, double truth) {
    assertThat(truth).isBetween(interval.lower(), interval.upper());
    assertThat(interval.relativeError()).isLessThanOrEqualTo(0.03);
  }

  /** The firings up to a time, as in "a@1 b@2.5". */
  static String firings(Simulation simulation, double until) {
    StringJoiner log = new StringJoiner(" ");
    for (Optional<Transition> fired = simulation.step(until);
        fired.isPresent();
        fired = simulation.step(until)) {
      log.add(fired.get() + "@" + Names.number(simulation.time()));
    }
    return log.toString();
  }
}
