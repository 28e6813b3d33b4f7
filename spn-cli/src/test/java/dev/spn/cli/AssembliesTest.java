package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Components and continuous variables, together with the other modules. */
class AssembliesTest {
  private static final Spn SPN = Spn.load();
  private static final Path EXAMPLES = Path.of(System.getProperty("examples"));

  private static final String COLOURED =
      """
      colour Side = {left, right}
      component Twin(lambda) {
        place Up: Side = all, Down: Side
        var heat der heat = #Up(left)
        let rate(s: Side) = lambda
        transition fail(s: Side): Up(s) -> Down(s) @ det(rate(s)) sets heat = 2*heat
      }
      instance T = Twin(3)
      measure m = at(T.heat, 5)
      """;

  @TempDir Path folder;

  @Test
  void aConstantArgumentCanBeSet() {
    Model voting = SPN.read(EXAMPLES.resolve("voting.spn")).only("inSeries");

    assertThat(SPN.solve(voting.with("D.lambda", 1)).get("inSeries").value())
        .isCloseTo(0.49, within(1e-9));
  }

  @Test
  void componentsVariablesAndColoursGoTogether() {
    Path file = folder.resolve("twin.cspn");
    SPN.write(SPN.parse(COLOURED), file);

    assertThat(SPN.solve(SPN.read(file)).get("m").value()).isCloseTo(12, within(1e-9));
  }

  @Test
  void pnmlKeepsAHybridNetWhole() throws IOException {
    Model model = SPN.read(EXAMPLES.resolve("bearings.spn"));
    SPN.write(model, folder.resolve("direct.spn"));
    SPN.write(model, folder.resolve("net.pnml"));
    SPN.write(SPN.read(folder.resolve("net.pnml")), folder.resolve("back.spn"));

    assertThat(Files.readString(folder.resolve("back.spn")))
        .contains(" sets ", "der ")
        .isEqualTo(Files.readString(folder.resolve("direct.spn")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"net.prism", "net.PNPRO", "net.mtx"})
  void aFormatWithNoVariablesRefusesThem(String name) {
    Model tank = SPN.read(EXAMPLES.resolve("tank.spn"));

    assertThatThrownBy(() -> SPN.write(tank, folder.resolve(name)))
        .hasMessageContaining("continuous variable level");
  }

  @Test
  void aNumericalSolverRefusesAHybridNet() {
    Outcome run = Outcome.of("solve examples/tank.spn --solver gth");

    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("it is hybrid, with the continuous variable level");
  }

  @Test
  void aTraceSamplesTheVariables() throws IOException {
    Path trace = folder.resolve("path.csv");
    Outcome.of(
        "simulate examples/tank.spn -m sealLife --replications 50 --until 2 --trace " + trace);
    List<String> rows = Files.readAllLines(trace);

    assertThat(rows.get(0))
        .isEqualTo("time,transition,#Filling,#Draining,#SealGood,level,wear,sealLife");
    assertThat(rows.subList(1, rows.size()))
        .hasSizeGreaterThan(500)
        .allSatisfy(
            row -> {
              String[] cells = row.split(",");
              assertThat(Double.parseDouble(cells[5]))
                  .isCloseTo(4 - 3 * Math.exp(-Double.parseDouble(cells[0]) / 2), within(1e-8));
            });
  }
}
