package dev.spn.tools;

import static dev.spn.tools.Samples.SPN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What PRISM's default engine demands of a model. */
class PrismExportTest {
  private static final String POOL =
      """
      param n = 2, limit = 2, lambda = 1, dormant = 0.5, boost = 0, most = 3
      place Up = n, Down
      transition fail: Up -> Down @ exp(lambda * #Up + dormant * #Down) when #Down < limit
      transition mend: Down -> Up @ exp(lambda * (most - #Up))
      transition buy: -> Up @ exp(boost)
      """;

  @TempDir Path folder;

  static Stream<Path> models() {
    return Stream.concat(
        Samples.exports("capacities", "guards", "arcs", "rates"),
        Samples.examples("k-of-n.spn", "line.spn", "duplex.spn", "formats/pumps-coloured.PNPRO"));
  }

  private String written(Model model, String extension) throws IOException {
    SPN.write(model, folder.resolve("out." + extension));
    return Files.readString(folder.resolve("out." + extension));
  }

  @ParameterizedTest
  @MethodSource("models")
  void inEveryValuationAnEnabledCommandStaysInRangeAtAProperRate(Path file) throws IOException {
    PrismModule module = new PrismModule(written(SPN.read(file), "prism"));
    Map<String, Integer> ranges = module.ranges();

    assertThat(ranges.values()).isNotEmpty().allMatch(most -> most > 0);
    assertThat(module.valuations().stream().flatMap(each -> module.steps(each).stream()))
        .isNotEmpty()
        .allSatisfy(
            step -> {
              assertThat(step.rate()).as(step.action()).isPositive().isFinite();
              ranges.forEach(
                  (name, most) ->
                      assertThat(step.target().get(name)).as(step.action()).isBetween(0, most));
            });
  }

  @ParameterizedTest
  @MethodSource("models")
  void theReachableStatesHaveTheExitRatesOfOurGenerator(Path file) throws IOException {
    Model model = SPN.read(file);
    PrismModule module = new PrismModule(written(model, "prism"));
    List<Map<String, Integer>> states = new ArrayList<>(List.of(module.initial()));
    List<Double> exitRates = new ArrayList<>();
    for (int next = 0; next < states.size(); next++) {
      double exitRate = 0;
      for (PrismModule.Step step : module.steps(states.get(next))) {
        exitRate += step.target().equals(states.get(next)) ? 0 : step.rate();
        if (!states.contains(step.target())) {
          states.add(step.target());
        }
      }
      exitRates.add(exitRate);
    }

    double[] diagonal =
        written(model, "mtx")
            .lines()
            .filter(line -> line.matches("(\\d+) \\1 -.*"))
            .mapToDouble(line -> -Double.parseDouble(line.split(" ")[2]))
            .sorted()
            .toArray();
    assertThat(exitRates.stream().mapToDouble(rate -> rate).sorted().toArray())
        .containsExactly(diagonal, within(1e-12));
  }

  @Test
  void aRewardIsFiniteInEveryValuation() throws IOException {
    Model model = SPN.parse(POOL + "measure m = steady(1 / (#Up + #Down) + log(#Up + #Down))");
    PrismModule module = new PrismModule(written(model, "prism"));

    assertThat(module.valuations()).flatMap(module::stateRewards).allMatch(Double::isFinite);
    assertThat(module.stateRewards(module.initial())).containsExactly(0.5 + Math.log(2));
  }

  @ParameterizedTest
  @CsvSource({"n", "limit", "boost", "most"})
  void aConstantThatTheRangesDependOnCannotBeChangedInSilence(String name) throws IOException {
    PrismModule module = changed(name);

    assertThatThrownBy(module::initial).isInstanceOf(ArithmeticException.class);
  }

  @ParameterizedTest
  @CsvSource({"lambda", "dormant"})
  void aConstantThatScalesARateCanBeChanged(String name) throws IOException {
    assertThat(changed(name).initial()).isEqualTo(Map.of("Up", 2, "Down", 0));
  }

  private PrismModule changed(String constant) throws IOException {
    return new PrismModule(
        written(SPN.parse(POOL), "prism")
            .replaceFirst("(const \\w+ " + constant + ") = .*;", "$1 = 7;"));
  }

  @Test
  void thePlacesOfOneUnitAreDeclaredTogether() throws IOException {
    Model units =
        SPN.parse(
            """
            colour Unit = {a, b}
            place Up: Unit = all, Down: Unit
            transition fail(u: Unit): Up(u) -> Down(u) @ exp(1)
            """);

    assertThat(new PrismModule(written(units, "prism")).ranges().keySet())
        .containsExactly("Up_a", "Down_a", "Up_b", "Down_b");
  }
}
