package dev.spn.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.net.Transition;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulation;
import dev.spn.api.source.Names;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.Optional;
import java.util.StringJoiner;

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

  /** As if the time limit came after so many firings. */
  static Results simulateUpTo(long firings, String text) {
    Spn spn = Spn.load(new FiringLimit(firings));
    return spn.simulate(spn.parse(text), rough().threads(1).build());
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
