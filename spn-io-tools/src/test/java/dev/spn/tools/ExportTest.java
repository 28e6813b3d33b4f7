package dev.spn.tools;

import static dev.spn.tools.Samples.SPN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.net.Place;
import dev.spn.api.result.AnalysisException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportTest {
  private static final String QUEUE =
      "param room = 2 place Jobs capacity room transition arrive: -> Jobs @ exp(3) transition"
          + " serve: Jobs -> @ exp(1/2) servers 2 ";

  @TempDir Path folder;

  private String written(String model, String file) throws IOException {
    SPN.write(SPN.parse(model), folder.resolve(file));
    return Files.readString(folder.resolve(file));
  }

  @Test
  void prismGetsTheServersTheCapacityAndAProperty() throws IOException {
    assertThat(written(QUEUE + "measure wait = mttf(#Jobs < room)", "q.prism"))
        .contains(
            "const int room = 2;",
            "Jobs : [0..room] init 0;",
            "[arrive] (Jobs + 1) <= room -> 3 : (Jobs' = Jobs + 1);",
            "[serve] Jobs >= 1 -> ((1.0 / 2) * min(2, Jobs)) : (Jobs' = Jobs - 1);",
            "// R{\"wait\"}=? [ F (!(Jobs < room)) ]");
  }

  @Test
  void theMatrixIsTheGenerator() throws IOException {
    assertThat(written(QUEUE, "q.mtx").lines().filter(line -> !line.startsWith("%")))
        .containsExactly(
            "3 3 7", "1 1 -3", "2 1 0.5", "1 2 3", "2 2 -3.5", "3 2 1", "2 3 3", "3 3 -1");
  }

  @Test
  void namesStayText() throws IOException {
    String model =
        "place \"a\\\"]; <b>&\\u000a\" = 1, module transition \"é -> \\\\N\": module -> @ exp(1)";

    assertThat(written(model, "n.dot")).contains("xlabel=\"a\\\"]; <b>&amp; \"", "é -> \\\\N");
    assertThat(written(model, "n.prism")).contains("a_b : ", "module_1 : ", "[e_N]");
    assertThat(written(model, "n.mtx").lines().filter(line -> !line.startsWith("%")))
        .containsExactly("1 1 0");
    written(model, "n.PNPRO");
    assertThat(SPN.read(folder.resolve("n.PNPRO")).net().places())
        .map(Place::name)
        .containsExactly("a_b", "module");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "prism | det(1) | Markov",
        "mtx | det(1) | Markov",
        "prism | exp(1) shift 2 | shift 2",
        "mtx | exp(1) shift 2 | shift 2",
        "PNPRO | exp(1) shift 2 | shift 2",
        "PNPRO | uniform(1, 3) shift 2 | shift 2",
        "PNPRO | det(1) servers inf drops oldest | servers",
        "PNPRO | weibull(2, 1) | weibull",
        "PNPRO | det(1) policy prs | policy",
        "PNPRO | exp(1) when time > 1 | time"
      })
  void whatAFormatCannotHoldIsNamedAndNoFileIsLeft(String extension, String timing, String cause) {
    assertThatThrownBy(
            () -> written("place P = 1 transition t: P -> @ " + timing, "n." + extension))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining(cause);
    assertThat(folder).isEmptyDirectory();
  }
}
