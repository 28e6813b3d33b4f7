package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuestionCommandsTest {
  private static final String QUEUE =
      "examples/queue.spn -m 'd=distribution(min(1, #Jobs))' -m 'q=quantile(response(Jobs), [0.5,"
          + " 0.9])'";

  @TempDir Path folder;

  @Test
  void thePointsOfACurveHaveTheKeyOfItsAxis() {
    assertThat(Outcome.of("solve " + QUEUE + " --format json").out())
        .contains("\"x\": 1,", "\"p\": 0.9,")
        .doesNotContain("\"time\"");
    List<String> rows = Outcome.of("solve " + QUEUE + " --format csv").out().lines().toList();
    assertThat(rows.get(0)).isEqualTo("measure,time,value,lower,upper,accuracy,solver,x,p");
    assertThat(rows.get(2)).startsWith("d,,").endsWith(",1,");
    assertThat(rows.get(4)).startsWith("q,,").endsWith(",,0.9");
  }

  @Test
  void aPlotAndAReportMarkTheQuantiles() throws IOException {
    Outcome.of("solve " + QUEUE + " --plot " + folder.resolve("p.svg"));
    Outcome.of("report " + QUEUE + " --cross-check --precision 0.2 -o " + folder.resolve("r.html"));

    for (String file : List.of("p.svg", "r.html")) {
      assertThat(Files.readString(folder.resolve(file)))
          .contains("cdf of response(Jobs)", "class=\"quantile\"", ">50%<", ">90%<");
    }
  }

  @Test
  void theSamplesAreThoseOfTheEstimate() throws IOException {
    Path file = folder.resolve("s.csv");

    String csv =
        Outcome.of(
                "simulate examples/compressors.spn -m met -m P90 --replications 500 --format csv"
                    + " --samples "
                    + file)
            .out();

    List<String> rows = Files.readAllLines(file);
    long met =
        rows.stream().skip(1).filter(row -> Double.parseDouble(row.split(",")[1]) > 0.95).count();
    assertThat(rows).hasSize(501).startsWith("replication,\"total(flow, year) / year\"");
    assertThat(Double.parseDouble(csv.lines().toList().get(1).split(",")[2]))
        .isCloseTo(met / 500.0, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"quantile(lifetime(#Jobs == 0), 0.5)", "until(#Jobs == 0, #Jobs == 1, 1)"})
  void whatIsEnabledOnlyAsAPathEndsIsNotWaitedFor(String measure) {
    Outcome run = Outcome.of("simulate examples/queue.spn --precision 0.1 -m 'm=" + measure + "'");

    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"w.spn", "w.pnml"})
  void questionsSurviveConversion(String name) {
    Outcome.of("convert examples/web-service.spn " + folder.resolve(name));

    assertThat(Outcome.of("solve " + folder.resolve(name) + " -p users=5").out())
        .contains("high at 0.99")
        .isEqualTo(Outcome.of("solve examples/web-service.spn -p users=5").out());
  }

  @Test
  void aColouredPlaceStandsForAllItsColours() {
    String out =
        Outcome.of(
                "solve examples/repair-shop.cspn -m 'one=mean(response(InRepair(press)))' -m"
                    + " 'all=variance(response(InRepair))' --format csv")
            .out();

    assertThat(out.lines().skip(1).map(row -> Double.parseDouble(row.split(",")[2])))
        .hasSize(2)
        .allMatch(value -> Math.abs(value - 1) < 1e-9);
  }

  @Test
  void sensitivityLeavesStatisticsOutAndSaysSo() {
    Outcome outcome = Outcome.of("sensitivity examples/compressors.spn");

    assertThat(outcome.out()).contains("output", "mttr");
    assertThat(outcome.err()).contains("no derivatives of statistics", "P90");
  }

  @Test
  void aTokenLeavesWithItsOwnClock() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("g.spn"),
            "place P transition a: -> P @ exp(5) transition d: P -> @ uniform(0, 2) servers inf");

    String row =
        Outcome.of(
                "simulate " + file + " -m 'cdf(response(P), 0.5)' --confidence 0.9999 --format csv")
            .out()
            .lines()
            .toList()
            .get(1);

    String[] cells = row.substring(row.lastIndexOf('"')).split(",");
    assertThat(0.25).isBetween(Double.parseDouble(cells[3]), Double.parseDouble(cells[4]));
  }
}
