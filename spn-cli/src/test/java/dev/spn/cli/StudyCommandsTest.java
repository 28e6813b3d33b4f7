package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.cli.option.SweepAxis;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyCommandsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mu=1,2,1/4 | 1 2 0.25",
        "mu=0:0.3:0.1 | 0 0.1 0.2 0.3",
        "mu=3:1:-1,9 | 3 2 1 9",
        "mu=1e-3:1e-1:x10 | 0.001 0.01 0.1",
        "mu=1:3 | 1 2 3"
      })
  void anAxisHasTheValuesAsTyped(String text, String values) {
    assertThat(SweepAxis.parse(Spn.load(), text).values())
        .containsExactlyElementsOf(Stream.of(values.split(" ")).map(Double::valueOf).toList());
  }

  @Test
  void aSweepShowsEachPointAndWarnsOfOneThatFails() {
    Outcome run = Outcome.of("sweep examples/retrial.spn --over eta=0.6,-1 -m A");

    assertThat(run.status()).isZero();
    assertThat(run.out()).containsPattern("0.6 +0.5419600141").containsPattern("-1 +failed");
    assertThat(run.err()).contains("at eta = -1", "negative");
  }

  @Test
  void aSweepAsCsvHasARowForEachPoint() {
    List<String> rows =
        Outcome.of("sweep examples/k-of-n.spn --over n=2,3 --over mu=1,2 -m A --format csv")
            .out()
            .lines()
            .toList();

    assertThat(rows).hasSize(5);
    assertThat(rows.get(0)).startsWith("n,mu,A,");
    assertThat(rows.get(3)).startsWith("3,1,0.97");
  }

  @Test
  void aFolderWithNoPluginIsWarnedOf() throws IOException {
    Files.writeString(folder.resolve("MySolver.java"), "class MySolver {}");

    Outcome run = Outcome.of("solve examples/queue.spn --plugins '" + folder + "'");

    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("no plugin is loaded from " + folder, "no .jar file");
  }

  /**
   * A busy machine may need more than a share to start a point, so the limit grows until none
   * fails. Without shares the first point would take all of any limit.
   */
  @Test
  void eachPointOfASimulatedSweepHasAShareOfTheTimeLimit() {
    String sweep =
        "sweep examples/queue.spn --over arrival=1,2,3 --solver simulation --precision 1e-7"
            + " --threads 1 --max-time ";
    int seconds = 1;
    Outcome run = Outcome.of(sweep + seconds);
    while ((run.status() != 0 || run.out().contains("failed")) && seconds < 16) {
      seconds *= 4;
      run = Outcome.of(sweep + seconds);
    }

    assertThat(run.out()).contains("3 points").doesNotContain("failed");
    assertThat(run.err()).contains("share of the limit of " + seconds + " s");
  }

  @Test
  void sensitivitiesAreRankedAndTheSkippedAreNamed() {
    Outcome run = Outcome.of("sensitivity examples/retrial.spn -m A");

    assertThat(run.out())
        .containsSubsequence(
            "eta ", "-0.6403909", "mu ", "sigma ", "0.2054841", "skipped M, W, C, K");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void probabilitiesAtATimeGoToTheFile() throws IOException {
    Path file = folder.resolve("states.csv");

    Outcome.of(
        "solve examples/k-of-n.spn -m A -p n=1 -p lambda=1 --time 0.5 --probabilities '"
            + file
            + "'");

    assertThat(Double.parseDouble(Files.readAllLines(file).get(1).split(",")[2]))
        .isCloseTo((1 + Math.exp(-1)) / 2, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "solve examples/retrial.spn -m 'reliability(up, -1)' | 2 | -1",
        "solve examples/retrial.spn --time 1 | 2 | --probabilities",
        "solve examples/retrial.spn -m R --solver laplace --certify | 3 | not proved",
        "solve examples/retrial.spn -m A --solver uniformization | 3 | only measures with a time",
        "sweep examples/retrial.spn | 2 | --over",
        "sweep examples/retrial.spn --over etta=1 | 2 | did you mean \"eta\"",
        "sweep examples/retrial.spn --over eta=1:0:1 | 2 | does not reach its end",
        "sweep examples/retrial.spn --over eta=1,,2 | 2 | missing",
        "sweep examples/retrial.spn --over eta=1:2:0 | 2 | its step changes nothing",
        "sweep examples/retrial.spn --over eta=min(1,2),a | 2 | a is not a number",
        "sweep examples/retrial.spn --over eta=1,2 -p eta=3 | 2 | both -p and --over",
        "solve examples/retrial.spn -m x=1/(steady(up)-steady(up)) | 3 | cannot be told from 0",
        "sweep examples/retrial.spn --over eta=1 --over eta=2 | 2 | twice",
        "sweep examples/retrial.spn --over eta=-1,-2 | 2 | negative"
      })
  void badInputIsNamed(String line, int status, String cause) {
    Outcome run = Outcome.of(line);

    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains(cause);
  }
}
