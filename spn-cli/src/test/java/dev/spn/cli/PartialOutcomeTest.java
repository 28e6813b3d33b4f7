package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.result.Results;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run that fails still tells: its warnings, and the measures that have a value. */
class PartialOutcomeTest {
  private static final String UNIT =
      """
      param mu = 0
      place Up = 1, Down
      transition fail: Up -> Down @ exp(0.25)
      transition mend: Down -> Up @ exp(mu)
      measure MUT = mut(#Up == 1)
      measure A = steady(#Up)
      measure MTTF = mttf(#Up == 1)
      """;

  private static final String UNTIMED =
      """
      <pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">
      <place id="Q"/><transition id="in"/><arc id="a" source="in" target="Q"/>
      </page></net></pnml>
      """;

  @TempDir Path folder;

  private Outcome run(String command, String name, String text, String more) throws IOException {
    return Outcome.of(command + " '" + Files.writeString(folder.resolve(name), text) + "' " + more);
  }

  @ParameterizedTest
  @ValueSource(strings = {"solve", "simulate", "sensitivity"})
  void warningsComeBeforeTheErrorThatTheyExplain(String command) throws IOException {
    Outcome run = run(command, "untimed.pnml", UNTIMED, "-m steady(#Q) --max-states 100");

    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).containsSubsequence("warning: ", "exp(1) is assumed", "Q");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void aReadersWarningsComeWithAnyFailure() {
    Spn spn = Spn.load();
    Model model = spn.parse(UNIT).withWarnings(List.of("a guess")).with("mu", -1);

    Throwable failure = catchThrowable(() -> spn.solve(model));

    assertThat(failure).isInstanceOf(ModelException.class);
    assertThat(PartialOutcome.of(failure).warnings()).containsExactly("a guess");
    assertThat(PartialOutcome.of(failure).results()).isEmpty();
  }

  @Test
  void aCallerGetsTheFailureAndWithItTheOtherMeasures() {
    Spn spn = Spn.load();

    Throwable failure = catchThrowable(() -> spn.solve(spn.parse(UNIT)));

    assertThat(failure).isInstanceOf(AnalysisException.class).hasMessageContaining("undefined");
    Results results = PartialOutcome.of(failure).results().orElseThrow();
    assertThat(results.answers()).containsOnlyKeys("A", "MTTF");
    assertThat(results.get("MTTF").value()).isCloseTo(4, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "solve | -m MUT | 3 | MTTF +4",
        "solve | -m MUT --format csv | 3 | MTTF,,4",
        "solve | -m MUT --format json | 3 | (?s)\"MTTF\": \\{.*\"error\": \"mut",
        "solve | -m MUT --cross-check | 3 | MTTF +4.*yes",
        "solve | -m x=steady(#Up)/steady(#Up) | 3 | MTTF +4",
        "solve | -m x=steady(1/#Up) | 2 | MTTF +4",
        "solve | -m x=mut(#Up==1)*at(#Up,1) | 3 | MTTF +4",
        "simulate | -m MUT | 3 | MTTF +[34]\\.",
        "simulate | -m x=steady(1/#Up) | 2 | MTTF +[34]\\.",
        "sweep | -m MUT --over mu=0,1 | 0 | 0 +failed +0 +4",
        "sweep | -m MUT --over mu=0,1 --format csv | 0 | 0,,0,4.*undefined",
        "sweep | -m MUT --over mu=0 --format json | 3 | (?s)\"MTTF\": \\{.*\"error\": \"mut"
      })
  void anUndefinedMeasureBlocksNoOther(String command, String more, int status, String shown)
      throws IOException {
    Outcome run = run(command, "unit.spn", UNIT, more + " -m A -m MTTF");

    assertThat(run.status()).isEqualTo(status);
    assertThat(run.out()).containsPattern(shown);
    assertThat(run.err()).containsPattern("there is no value for (MUT|x)\\R");
  }

  @Test
  void eachUndefinedMeasureHasItsReason() throws IOException {
    Outcome run = run("solve", "unit.spn", UNIT, "-m MUT -m x=0/steady(#Up) -m MTTF");

    assertThat(run.err()).contains("is undefined", "there is no value for x: the measure");
  }

  @Test
  void aQueueWithNoSteadyStateKeepsItsMeasuresWithATime() throws IOException {
    String queue =
        """
        place Q
        transition arrive: -> Q @ exp(2)
        measure L = steady(#Q)
        measure early = at(#Q, 10)
        """;

    Outcome run = run("simulate", "queue.spn", queue, "");

    assertThat(run.status()).isEqualTo(3);
    assertThat(run.out()).containsPattern("early +(19|20)\\.");
  }

  @Test
  void aMeasureThatFailsAtEveryPointKeepsItsColumnAndHasOneError() throws IOException {
    Outcome run =
        run(
            "sweep",
            "unit.spn",
            UNIT,
            "--over mu=1,2 -m A -m c=steady(0*#Up)/steady(0*#Up) -m MTTF");

    assertThat(run.out()).containsPattern("mu +A +c +MTTF").containsPattern("0\\.8 +failed +4");
    assertThat(run.err()).containsOnlyOnce("the measure");
  }
}
