package dev.spn.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.net.Model;
import dev.spn.api.report.ReportRequest;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final Spn SPN = Spn.load();
  private static final Path EXAMPLES = Path.of(System.getProperty("examples"));
  private static final String UNIT =
      "param a = 1, b = 3 place U = 1, D transition f: U -> D @ exp(a) transition r: D -> U @"
          + " exp(b) measure A = steady(#U) measure T = mttf(#U == 1)";
  private static final ReportRequest PLAIN = ReportRequest.of(Options.defaults());

  @TempDir Path folder;

  private String report(Model model, ReportRequest request) throws IOException {
    SPN.report(model, folder.resolve("r.html"), request);
    return Files.readString(folder.resolve("r.html"));
  }

  private static String section(String page, String id) {
    assertThat(page).contains("<section id=\"" + id + "\"");
    int start = page.indexOf("<section id=\"" + id + "\"");
    return page.substring(start, page.indexOf("</section>", start));
  }

  @Test
  void aRepairableUnitShowsItsClosedForms() throws IOException {
    String page = report(SPN.parse(UNIT), PLAIN);

    // It is up for b / (a + b) of the time, and the elasticities of that are -1/4 and 1/4.
    assertThat(section(page, "net"))
        .containsSubsequence(">U</text>", ">0.75<", ">D</text>", ">0.25<", ">f</text>", ">0.75<");
    assertThat(section(page, "sensitivities")).contains(">-0.25<", ">0.25<", ">-1<");
    assertThat(section(page, "check")).contains("U + D = 1");
    assertThat(section(page, "reachability-graph")).contains("<td>0.75</td><td>{U=1}</td>");
    assertThat(page).doesNotContain("id=\"simulation\"").isEqualTo(report(SPN.parse(UNIT), PLAIN));
  }

  @Test
  void aSimulationConvergesBesideTheNumericalValue() throws IOException {
    Options.Builder options = Options.builder().precision(0.1);
    for (ReportRequest request :
        List.of(
            ReportRequest.of(options.build()).withCrossCheck(true),
            ReportRequest.of(options.solver("simulation").build()))) {
      assertThat(section(report(SPN.parse(UNIT), request), "simulation"))
          .contains(
              "A against time",
              "T against runs",
              ">numerical</text>",
              "#U against time",
              "<td>0.75</td>");
    }
  }

  @Test
  void aFailedPointOfASweepIsNamed() throws IOException {
    assertThat(section(report(SPN.parse(UNIT), PLAIN.over("a", List.of(-1.0, 1.0, 2.0))), "sweep"))
        .contains("at a = -1: no results", "not shown: 1 point");
  }

  @Test
  void aBlockDiagramHasItsImpactsTreeAndCutSets() throws IOException {
    String page =
        report(
            SPN.parse(
                "unit A, B, C, D { fail exp(1) repair exp(9) }\n"
                    + "system S = series(A, atleast(2, B, C, D))\n"
                    + "measure U = steady(up(S))"),
            PLAIN);

    assertThat(section(page, "block-diagram"))
        .contains(">2/3<")
        .containsSubsequence(">B</text>", ">1/3<");
    assertThat(section(page, "fault-tree")).contains(">or<", ">2/3<");
    // 1 - 0.9 (0.9³ + 3 × 0.9² × 0.1)
    assertThat(section(page, "cut-sets"))
        .contains("4 minimal cut sets, probability 0.1252", "{A}", "{B, D}", "Fussell-Vesely");
  }

  @Test
  void aFaultTreeNeedsNoNet() throws IOException {
    SPN.write(SPN.read(EXAMPLES.resolve("plant.rbd")), folder.resolve("tree.xml"));

    assertThat(report(SPN.read(folder.resolve("tree.xml")), PLAIN))
        .contains("{E2, E6}", "id=\"fault-tree\"")
        .doesNotContain("id=\"net\"");
  }

  @Test
  void aNetTooLargeToDrawShowsItsFullestPlaces() throws IOException {
    String page =
        report(
            SPN.parse(UNIT),
            ReportRequest.of(Options.builder().pluginOption("max-nodes", "3").build()));

    assertThat(section(page, "net"))
        .contains("too large to draw", "Most tokens")
        .doesNotContain("class=\"place\"");
  }

  @Test
  void aFaultOfTheNetIsNotTakenForAFaultTree() {
    assertThatThrownBy(() -> report(SPN.parse("param n = 1 place P = n").with("n", -1), PLAIN))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("-1");
  }

  @Test
  void aCrossCheckCoversTheNumericalMeasuresBesideSimulatedOnes() throws IOException {
    Model model =
        SPN.parse(
            "place U = 1, D transition f: U -> D @ exp(1) transition r: D -> U @ det(1) measure A ="
                + " steady(#U) measure C = at(#U, [1, 2])");

    assertThat(
            section(
                report(
                    model,
                    ReportRequest.of(Options.builder().precision(0.1).build())
                        .withCrossCheck(true)),
                "simulation"))
        .contains("<td>A</td>", "<td>0.5</td>", "C at 2 against runs")
        .doesNotContain("<td>C at");
  }
}
