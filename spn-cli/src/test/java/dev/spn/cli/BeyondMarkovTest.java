package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The methods check each other. A sound interval here misses once in ten thousand times. */
class BeyondMarkovTest {
  private static final Spn SPN = Spn.load();
  private static final String UNITS =
      "place Up = 4, Down transition fail: Up -> Down @ exp(%s) servers inf transition repair: Down"
          + " -> Up @ %s ";
  private static final Map<String, String> NETS =
      Map.of(
          "plant", UNITS.formatted(1e-4, "exp(1)"),
          "unmended", UNITS.formatted(1e-6, "exp(0)"),
          "degraded", UNITS.formatted(1e-3, "exp(1)").replace("Up = 4, Down", "Up = 1, Down = 3"),
          "slow", UNITS.formatted(0.02, "uniform(0.5, 1.5)"),
          "deep", UNITS.formatted(1e-60, "exp(1)"),
          "stuck", UNITS.formatted(1e-4, "exp(#Up == 0 ? 1e-9 : 1)"),
          "heavy", UNITS.formatted(1e-2, "expolynomial(1,1,1,0,0, 1000,1000,1e-7,0,0)"),
          "queue",
              "place Q capacity 14 transition arrive: -> Q @ exp(0.4) transition lose: -> @"
                  + " exp(0.4) when #Q == 14 transition serve: Q -> @ det(1) ",
          "coverage",
              """
              place Up = 2, Found, Down, Crashed
              transition fail: Up -> Found @ exp(1e-5) servers inf
              transition covered: Found -> Down @ immediate
              transition missed: Found -> Crashed @ immediate weight 1e-5
              transition repair: Down -> Up @ exp(1)
              transition reboot: Crashed -> Up @ exp(0.2)
              """,
          "wear",
              """
              place Good = 2, Worn, Down
              transition wear: Good -> Worn @ exp(1e-4) servers inf
              transition service: Worn -> Good @ exp(1) servers inf
              transition fail: Worn -> Down @ exp(1e-3) servers inf
              transition repair: Down -> Good @ exp(0.5)
              """);

  private static Options.Builder rare(String options) {
    Options.Builder builder =
        Options.builder().solver("rare-event").confidence(0.9999).precision(0.15);
    Stream.of(options.split(" "))
        .filter(option -> !option.isEmpty())
        .forEach(option -> builder.pluginOption(option.split("=")[0], option.split("=")[1]));
    return builder;
  }

  private static Model model(String net, String measure) {
    return SPN.parse(NETS.get(net) + "measure m = " + measure);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          plant ; steady(#Up == 0) ; ''
          plant ; mttf(#Up > 0) ; failures=fail
          plant ; mdt(#Up > 0) / mtbf(#Up > 0) ; ''
          plant ; mut(#Up > 0) ; ''
          plant ; unreliability(#Up > 0, [0, 0.1, 1000, 1e9, 1e15]) ; ''
          plant ; steady((#Down >= 2) + 1e9 * (#Down == 4)) ; ''
          stuck ; steady(#Up < 3) ; ''
          stuck ; mdt(#Up >= 3) ; ''
          unmended ; unreliability(#Up > 0, 10) ; ''
          degraded ; mttf(#Up > 0) ; ''
          degraded ; unreliability(#Up > 0, 1e8) ; ''
          deep ; steady(#Up == 0) ; ''
          coverage ; steady(#Up == 0 || #Crashed > 0) ; ''
          coverage ; throughput(missed) ; ''
          wear ; mttf(#Down < 2) ; ''
          slow ; mttf(#Up > 0) ; ''
          slow ; mttf(#Up > 0) ; method=biasing
          slow ; mttf(#Up > 0) ; method=splitting
          queue ; steady(#Q == 14) ; method=splitting
          slow ; steady(#Up == 0) ; importance=#Down levels=2,3
          queue ; steady(#Q == 14) ; ''
          queue ; throughput(lose) ; ''
          queue ; steady(#Q) ; ''
          """)
  void rareEventHoldsTheNumericalSolution(String net, String measure, String options) {
    Model model = model(net, measure);
    List<Estimate> truths = SPN.solve(model).answers().get("m").estimates();

    Results results = SPN.solve(model, rare(options).build());

    assertThat(results.warnings()).isEmpty();
    assertThat(results.states()).isEmpty();
    for (int i = 0; i < truths.size(); i++) {
      Estimate estimate = results.answers().get("m").estimates().get(i);
      assertThat(truths.get(i).value()).isBetween(estimate.lower(), estimate.upper());
      assertThat(estimate.relativeError()).isLessThanOrEqualTo(0.15);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "stuck, steady(#Up < 3), a stay in {Down=4} would count far more",
    "heavy, steady(#Up == 0), the delay of repair exceeds"
  })
  void splittingWarnsOfWhatItCannotSee(String net, String measure, String warning) {
    Results results =
        SPN.solve(model(net, measure), rare("method=splitting").precision(0.5).build());

    assertThat(results.warnings()).anyMatch(text -> text.contains(warning));
  }

  @Test
  void splittingTakesUnitsThatNeverStartAfresh() {
    Model model =
        SPN.parse(
            """
            place Up = 3, Down
            transition fail: Up -> Down @ uniform(0, 198) servers inf
            transition repair: Down -> Up @ det(1) servers inf
            measure m = steady(#Up == 0)
            """);

    Results results = SPN.solve(model, rare("").precision(0.3).build());

    assertThat(1e-6).isBetween(results.get("m").lower(), results.get("m").upper());
    assertThat(results.warnings()).singleElement().asString().contains("never starts afresh");
  }

  @Test
  void rareEventGivesTheSameDigitsOnAnyThreads() {
    for (Model model :
        List.of(model("plant", "mttf(#Up > 0)"), model("slow", "steady(#Up == 0)"))) {
      assertThat(SPN.solve(model, rare("").precision(0.5).threads(3).build()).get("m"))
          .isEqualTo(SPN.solve(model, rare("").precision(0.5).threads(1).build()).get("m"));
    }
  }

  @Test
  void tooFewEffectiveSamplesAreWarnedOf() {
    Results results =
        SPN.solve(model("plant", "steady(#Up == 0)"), rare("").replications(50).build());

    assertThat(results.warnings()).anyMatch(warning -> warning.contains("effective sample size"));
  }

  @Test
  void plainSimulationSuggestsIt() {
    Results results =
        SPN.simulate(
            model("plant", "unreliability(#Up > 0, 1)"),
            Options.builder().replications(100).build());

    assertThat(results.warnings()).anyMatch(warning -> warning.contains("--solver rare-event"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          plant ; failures=fial ; did you mean "fail"
          plant ; importance=#Dwn ; #Dwn
          plant ; levels=1,x ; "x" is no number
          plant ; method=magic ; biasing or splitting
          plant ; failures=fail levels=1 ; both biasing and splitting
          """)
  void optionsThatMakeNoSenseAreNamed(String net, String options, String message) {
    assertThatThrownBy(() -> SPN.solve(model(net, "steady(#Up == 0)"), rare(options).build()))
        .hasMessageContaining(message);
  }

  @Test
  void aFailureThatIsNeverRepairedHasNoCycles() {
    Model model =
        SPN.parse(UNITS.formatted(1e-4, "exp(1) when #Up > 0") + "measure m = steady(#Up == 0)");

    assertThatThrownBy(() -> SPN.solve(model, rare("").build()))
        .hasMessageContaining("did not come back to {Up=4}");
  }

  @Test
  void theRetrialSystemWithAFixedRepairTimeAgreesWithSimulation() {
    Model model = SPN.read(Path.of(System.getProperty("examples"), "retrial-fixed.spn"));

    Results solved = SPN.solve(model);
    Results simulated = SPN.simulate(model, Options.builder().confidence(0.9999).build());

    for (String measure : List.of("A", "MTTF", "MUT", "MDT")) {
      assertThat(solved.solvers()).containsEntry(measure, "mrgp");
      assertThat(solved.get(measure).value())
          .isBetween(simulated.get(measure).lower(), simulated.get(measure).upper());
    }
  }

  @Test
  void anOptionOfASolverThatWasNotUsedGetsAWarning() {
    assertThat(Outcome.of("solve examples/duplex.spn -O method=splitting").err())
        .contains("the option method is for the solver rare-event");
  }

  @Test
  void anOptionOfAnotherCommandGetsAWarning() {
    assertThat(Outcome.of("solve examples/duplex.spn -O time=5").err())
        .contains("the option time is for open-psa or cutsets, which is not used here");
    assertThat(Outcome.of("analyse examples/plant.rbd states -O time=5 --format json").out())
        .contains("the option time is for");
    assertThat(Outcome.of("cutsets examples/plant.rbd -O time=5").err()).doesNotContain("option");
  }

  @Test
  void anOptionOfAnotherFormatGetsAWarning(@TempDir Path folder) {
    String convert = "convert examples/plant.rbd -O draw=blocks " + folder.resolve("plant");

    assertThat(Outcome.of(convert + ".pnml").err()).contains("the option draw is for svg");
    assertThat(Outcome.of(convert + ".svg").err()).doesNotContain("option");
  }

  @Test
  void aFlagMayNotOverruleItsPluginOption() {
    assertThat(Outcome.of("cutsets examples/plant.rbd -O time=5 --time 7").err())
        .contains("--time and -O time disagree");
    assertThat(Outcome.of("cutsets examples/plant.rbd -O time=1e3 --time 1000").err())
        .doesNotContain("disagree");
  }
}
