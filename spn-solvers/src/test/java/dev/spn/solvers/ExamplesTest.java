package dev.spn.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.api.statespace.StateSpace;
import dev.spn.core.Spn;
import dev.spn.core.Study;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Each example beside values that were published, or that an independent solver gave. */
class ExamplesTest {
  /** The code of docs/java.md. The queue's probabilities halve from one length to the next. */
  @Test
  void aNetBuiltInJavaIsSolvedAndOpenToInspection() {
    NetBuilder net = new NetBuilder("queue");
    PlaceBuilder jobs = net.place("Jobs").capacity(net.parameter("room", 5));
    net.transition("arrive").to(jobs).exp(1);
    TransitionBuilder serve = net.transition("serve").from(jobs).exp(2);
    net.measure("length", Formula.call("steady", jobs.count()));
    net.measure("served", serve.throughput());
    Model model = net.build();

    Spn spn = Spn.load();
    Results results = spn.solve(model.with("room", 3), Options.builder().tolerance(1e-6).build());
    Estimate length = results.get("length");

    Study study = spn.study(model, Options.builder().probabilities(true).build());

    StateProbabilities probabilities = study.solve().probabilities().orElseThrow();
    Estimate empty = probabilities.probability(0);

    StateSpace states = study.stateSpace();
    int[] marking = states.marking(1);
    List<StateSpace.Edge> edges = states.edges(1);

    Generator generator = study.ctmc().generator();
    double rate = generator.rate(1, 0);

    assertThat(length.value()).isCloseTo(11.0 / 15, within(1e-9));
    assertThat(empty.value()).isCloseTo(32.0 / 63, within(1e-9));
    assertThat(marking).containsExactly(1);
    assertThat(edges).map(StateSpace.Edge::target).containsExactly(2, 0);
    assertThat(rate).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/known-values.csv", numLinesToSkip = 1)
  void anExampleHasItsKnownValue(
      String file, String settings, String solver, long states, String measure, double value) {
    Spn spn = Spn.load();
    Model model = spn.read(Path.of(System.getProperty("examples"), file)).only(measure);
    for (String setting : settings.isEmpty() ? new String[0] : settings.split(" ")) {
      model = model.with(setting.split("=")[0], Double.parseDouble(setting.split("=")[1]));
    }

    Results results = spn.solve(model, Options.builder().solver(solver).build());

    assertThat(results.states().orElseThrow().tangible()).isEqualTo(states);
    assertThat(results.get(measure).value()).isCloseTo(value, withinPercentage(1e-7));
    assertThat(results.warnings()).isEmpty();
  }
}
