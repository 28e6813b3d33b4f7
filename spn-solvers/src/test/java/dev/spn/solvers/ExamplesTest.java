package dev.spn.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Each example beside values that were published, or that an independent solver gave. */
class ExamplesTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/known-values.csv", numLinesToSkip = 1)
  void anExampleHasItsKnownValue(
      String file, String settings, String solver, long states, String measure, double value) {
    Spn spn = Spn.load();
    Model model = spn.read(Path.of(System.getProperty("examples"), file)).only(measure);
    for (String setting : settings.split(" ")) {
      model = model.with(setting.split("=")[0], Double.parseDouble(setting.split("=")[1]));
    }

    Results results = spn.solve(model, Options.builder().solver(solver).build());

    assertThat(results.states().orElseThrow().tangible()).isEqualTo(states);
    assertThat(results.get(measure).value()).isCloseTo(value, withinPercentage(1e-7));
    assertThat(results.warnings()).isEmpty();
  }
}
