package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PictureCommandsTest {
  @TempDir Path folder;

  private String written(String command, String name) throws IOException {
    Outcome run = Outcome.of(command + " '" + folder.resolve(name) + "'");
    assertThat(run.status()).as(run.err()).isZero();
    return Files.readString(folder.resolve(name));
  }

  @Test
  void aReportEndsWithItsCommandAndVersion() throws IOException {
    Path model =
        Files.copy(
            Path.of(System.getProperty("examples"), "line.spn"), folder.resolve("my line.spn"));
    String command = "report '" + model + "' -m 'e=steady(#Up == 0)' -o";

    assertThat(written(command, "r.html")).contains("spn " + Spn.version(), command);
  }

  @Test
  void aReportSaysWhereItIsInJson() {
    assertThat(
            Outcome.of(
                    "report examples/line.spn --format json -o '" + folder.resolve("r.html") + "'")
                .out())
        .containsPattern("\"written\": \".*r.html\"");
  }

  @Test
  void aFailedReportLeavesTheOldFile() throws IOException {
    Path file = Files.writeString(folder.resolve("r.html"), "old");

    assertThat(Outcome.of("report examples/mg1.spn --solver gth -o '" + file + "'").status())
        .isEqualTo(3);
    assertThat(file).hasContent("old");
  }

  @Test
  void aReportNeverOverwritesItsModel() throws IOException {
    Path model = Files.writeString(folder.resolve("m.spn"), "place P");

    assertThat(Outcome.of("report '" + model + "' -o '" + model + "'").err())
        .contains("would overwrite the model");
    assertThat(model).hasContent("place P");
  }

  @Test
  void aPlotOfASimulationShowsItConverging() throws IOException {
    assertThat(written("simulate examples/line.spn --precision 0.05 --plot", "p.svg"))
        .contains("running average", "availability");
  }

  @Test
  void aPlotMustBeSvg() {
    Outcome run = Outcome.of("solve examples/line.spn --plot '" + folder.resolve("p.png") + "'");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--plot writes SVG");
    assertThat(folder).isEmptyDirectory();
  }
}
