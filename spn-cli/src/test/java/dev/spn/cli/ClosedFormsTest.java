package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Less usual combinations of features, each against a closed form. */
class ClosedFormsTest {
  private static final Spn SPN = Spn.load();

  /** The token ends in A's class with the chance 1/4, and in C's otherwise. */
  @Test
  void aProofCoversSeveralClosedClassesAfterTransientStates() {
    Model model =
        SPN.parse(
            """
            place Start = 1, Wait, A, B, C, D
            transition wait: Start -> Wait @ exp(2)
            transition back: Wait -> Start @ exp(5)
            transition left: Start -> A @ exp(1)
            transition right: Start -> C @ exp(3)
            transition ab: A -> B @ exp(1)
            transition ba: B -> A @ exp(3)
            transition cd: C -> D @ exp(2)
            transition dc: D -> C @ exp(1)
            measure m = steady(#A + 10 * #C)
            """);

    Estimate proved = SPN.solve(model, Options.builder().certify(true).build()).get("m");

    assertThat(proved.accuracy()).isEqualTo(Accuracy.BOUNDED);
    assertThat(0.25 * 0.75 + 0.75 * 10 / 3).isBetween(proved.lower(), proved.upper());
    assertThat(proved.relativeError()).isLessThan(1e-8);
  }

  @Test
  void aComponentsThroughputIsThatOfItsOwnInstance() {
    Results results =
        SPN.solve(
            SPN.parse(
                """
                component Unit(lambda) {
                  place Up = 1, Down
                  transition fail: Up -> Down @ exp(lambda)
                  transition repair: Down -> Up @ exp(3)
                  measure failures = throughput(fail)
                  measure events = throughput([fail, repair])
                }
                instance A = Unit(1), B = Unit(2)
                """));

    assertThat(results.get("A.failures").value()).isCloseTo(0.75, within(1e-10));
    assertThat(results.get("B.failures").value()).isCloseTo(1.2, within(1e-10));
    assertThat(results.get("B.events").value()).isCloseTo(2.4, within(1e-10));
  }

  /** With a single pump, the mean down time is the mean of its repair. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"UNIFORM(1, 4); 2.5", "DETERMINISTIC(3); 3", "EXP(4); 4"})
  void aGeneralTransitionOfTimeNetHasItsMean(String delay, double mean) throws IOException {
    String onePump =
        Files.readString(Path.of(System.getProperty("examples"), "formats/pumps-timenet.xml"))
            .replaceFirst("initialMarking=\"[^0\"]+\"", "initialMarking=\"1\"")
            .replaceFirst(
                "<exponentialTransition (id=\"0.3\") delay=\"[^\"]*\"(.*)exponentialTransition>",
                "<generalTransition $1 delay=\"" + delay + "\"$2generalTransition>");
    Model model =
        SPN.read(Source.of("pump.xml", onePump), Options.defaults())
            .withMeasure("m", SPN.formula(Source.of("m", "mdt(#Up > 0)")))
            .only("m");

    assertThat(SPN.solve(model).get("m").value()).isCloseTo(mean, within(1e-6));
  }

  /** Three units that nobody repairs. A sound interval misses once in ten thousand times. */
  @ParameterizedTest
  @ValueSource(strings = {"#Up > 0", "!(#Down >= 3)", "#Down <= 2 || #Up == 3"})
  void splittingFindsTheUnreliabilityOfAMission(String up) {
    Model model =
        SPN.parse(
            "place Up = 3, Down transition fail: Up -> Down @ exp(0.02) servers inf"
                + " measure m = unreliability("
                + up
                + ", 1)");
    Options splitting =
        Options.builder()
            .solver("rare-event")
            .pluginOption("method", "splitting")
            .confidence(0.9999)
            .precision(0.3)
            .build();

    Estimate found = SPN.solve(model, splitting).get("m");

    assertThat(Math.pow(-Math.expm1(-0.02), 3)).isBetween(found.lower(), found.upper());
    assertThat(found.relativeError()).isLessThanOrEqualTo(0.3);
  }
}
