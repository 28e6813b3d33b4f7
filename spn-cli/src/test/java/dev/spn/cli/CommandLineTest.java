package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.spn.api.plugin.Analysis;
import dev.spn.cli.output.Console;
import dev.spn.core.Spn;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
  @TempDir Path folder;

  @Test
  void theTableShowsTheModelItsSizeAndEachMeasure() {
    Outcome run = Outcome.of("solve examples/manufacturing.spn -p k=5");

    assertThat(run.status()).isZero();
    assertThat(run.out())
        .contains(
            "manufacturing (k = 5, mu = 1): 50,801 states, 228,630 edges",
            "output     6.359304164  ±");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void jsonHasTheDocumentedMembers() {
    String json =
        Outcome.of(
                "solve examples/k-of-n.spn -p n=2 -p lambda=1/4 -m 'one=steady(1)' -m 'inf=1/0'"
                    + " --format json")
            .out();

    assertThat(json.replaceAll("\\s", ""))
        .startsWith(
            "{\"net\":\"kOfN\",\"parameters\":{\"n\":2,\"k\":2,\"lambda\":0.25,\"mu\":1},"
                + "\"states\":{\"tangible\":3,\"edges\":4,\"deadlocks\":0},"
                + "\"measures\":{\"one\":{\"value\":1,\"lower\":1,\"upper\":1,\"accuracy\":\"bounded\",\"solver\":\"gth\"},"
                + "\"inf\":{\"value\":\"Infinity\"")
        .contains("\"seconds\":{\"explore\":")
        .endsWith("\"warnings\":[]}");
  }

  @Test
  void csvQuotesNamesAndDisarmsFormulas() {
    Outcome run = Outcome.of("solve examples/k-of-n.spn -m '-steady(max(1, 2))' --format csv");

    assertThat(run.out())
        .isEqualTo(
            "measure,time,value,lower,upper,accuracy,solver\n"
                + "\"'-steady(max(1, 2))\",,-2,-2,-2,bounded,gth\n");
  }

  @Test
  void probabilitiesGoToAFileWithOneRowForEachMarking() throws IOException {
    Path file = folder.resolve("states.csv");

    Outcome.of(
        "solve examples/k-of-n.spn -m A -p n=1 -p lambda=1/4 --probabilities '" + file + "'");

    List<String> rows = Files.readAllLines(file);
    assertThat(rows).hasSize(3).first().isEqualTo("#Up,#Down,probability,lower,upper,residence");
    assertThat(rows.get(1)).startsWith("1,0,0.8,").endsWith(",4");
  }

  @Test
  void aConvertedModelKeepsItsParametersAndMeasures() {
    Path file = folder.resolve("a net.PNML");

    assertThat(Outcome.of("convert examples/fms.spn '" + file + "'").err())
        .startsWith("warning: standard PNML cannot");
    assertThat(Outcome.of("solve '" + file + "' -p n=2").out())
        .contains("810 states", "29.1546988");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--help | Examples:",
        "solve --help | --tolerance",
        "--version | spn 0.",
        "plugins | iterative",
        "plugins --format json | \"importers\"",
        "plugins --format csv | solvers,gth,",
        "states examples/fms.spn | vanishing",
        "states examples/kanban.spn --format csv | states.tangible,160"
      })
  void everyCommandAnswersOnStandardOutput(String line, String part) {
    Outcome run = Outcome.of(line);

    assertThat(run.status()).isZero();
    assertThat(run.out()).contains(part);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`` | 2 | Usage",
        "sovle x | 2 | no command",
        "solve examples/kanban.spn --net other | 2 | its one net is kanban",
        "solve | 2 | MODEL",
        "solve missing.spn | 2 | missing.spn: no such file",
        "solve examples/kanban.spn -p cards=3 | 2 | cards",
        "solve examples/kanban.spn -p n | 2 | NAME=VALUE",
        "solve examples/kanban.spn -p n=2.5 | 2 | whole number",
        "solve examples/kanban.spn -m ouptut | 2 | did you mean \"output\"",
        "solve examples/kanban.spn -m 'x=steady(#Card1)' | 2 | Cards1",
        "solve examples/kanban.spn --solver ght | 2 | did you mean \"gth\"",
        "solve examples/kanban.spn --tolerance 0 | 2 | tolerance",
        "solve examples/kanban.spn --threads 0 | 2 | threads",
        "solve examples/kanban.spn -O max-iterations=many | 2 | whole number",
        "solve examples/kanban.spn --probabilities examples/kanban.spn | 2 | overwrite",
        "convert examples/kanban.spn out.xyz | 2 | --to",
        "convert examples/kanban.spn no/such/folder.pnml | 2 | folder does not exist",
        "states examples/mm1.spn | 3 | Customers is unbounded",
        "states examples/kanban.spn -p n=6 --max-states 1e3 | 3 | --max-states",
        "states examples/kanban.spn -p n=9 --max-time 0.01 | 3 | --max-time",
        "solve examples/md1k.spn --certify | 3 | det(1)",
        "solve examples/retrial.spn --solver gth | 3 | -m A"
      })
  void aFailureHasItsStatusAndItsCauseAndNoStackTrace(String line, int status, String cause) {
    Outcome run = Outcome.of(line);

    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains(cause).doesNotContain("\tat ");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void anAnalysisOfAPluginRunsByItsName() {
    Analysis own = mock(Analysis.class);
    when(own.name()).thenReturn("siphons");
    when(own.description()).thenReturn("for a test");
    when(own.analyse(any(), any(), any())).thenReturn(Map.of("minimal", 3));
    String model = System.getProperty("examples") + "/kanban.spn";

    assertThat(Outcome.of(Spn.builder().plugin(own), "analyse", model, "siphons").out())
        .containsPattern("minimal +3");
    assertThat(Outcome.of(Spn.builder().plugin(own), "analyse", model, "sifons").err())
        .contains("no analysis is named", "siphons");
  }

  @Test
  void aFailureShowsItsTraceOnlyWithDebug() {
    Analysis broken = mock(Analysis.class);
    when(broken.name()).thenReturn("states");
    when(broken.description()).thenReturn("fails");
    when(broken.analyse(any(), any(), any())).thenThrow(new IllegalStateException("oops"));
    String model = System.getProperty("examples") + "/kanban.spn";

    Outcome plain = Outcome.of(Spn.builder().plugin(broken), "states", model);

    assertThat(plain.status()).isEqualTo(3);
    assertThat(plain.err()).contains("oops", "--debug").doesNotContain("\tat ");
    assertThat(Outcome.of(Spn.builder().plugin(broken), "states", model, "--debug").err())
        .contains("\tat ");
  }

  @Test
  void progressIsOneLineOnATerminalAndIsErasedBeforeAMessage() throws InterruptedException {
    StringWriter err = new StringWriter();
    Console console = new Console(new PrintWriter(new StringWriter()), new PrintWriter(err), true);
    while (err.toString().isEmpty()) {
      console.report(() -> "exploring");
      Thread.sleep(50);
    }

    console.error("stopped");

    assertThat(err.toString())
        .contains("exploring")
        .endsWith("\r\033[Kstopped" + System.lineSeparator())
        .containsOnlyOnce("\n");
  }

  @Test
  void aBugIsStatusOne() {
    Spn.Builder broken = Spn.builder().module(binder -> binder.addError("oops"));

    Outcome run = Outcome.of(broken, "states", System.getProperty("examples") + "/kanban.spn");

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("this is a bug", "oops", "--debug");
  }
}
