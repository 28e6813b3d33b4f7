package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is legal but seldom meant gets a warning, and its ordinary neighbours get none. */
class ModelLintTest {
  private static final Spn SPN = Spn.load();

  @TempDir Path folder;

  /** The lint does not depend on the measure, so a short run at time 0 will do. */
  private static List<String> warnings(String net, String about) {
    Model model = SPN.parse(net + " measure m = at(1, 0)");
    return SPN.simulate(model, Options.builder().replications(2).build()).warnings().stream()
        .filter(warning -> warning.contains(about))
        .toList();
  }

  private static void assertWarns(List<String> warnings, String words) {
    assertThat(warnings).hasSize(words == null ? 0 : 1).allMatch(each -> each.contains(words));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t: Up -> Down @ weibull(2, 10 / #Up)                      |                   | when mend changes
          t: Up -> Down @ exp(1) shift #Down                        |                   | when mend changes
          t: Up -> Down @ det(#Down > 1 ? 1 : 2) servers inf        | resets t          | when t changes
          t: Up -> Down @ det(1 + (#Q > 40)) place Q transition come: -> Q @ exp(1e-9) | | when come changes
          t: Up -> Down @ det(#Up) when time > 100                  |                   | when mend changes
          t: Up -> Down @ exp(#Up) shift s param s = 0              |                   | the cause is `shift s`
          t: Up -> Down @ exp(#Up) shift 0                          |                   |
          t: Up -> Down @ exp(1 + time) shift 1                     |                   | the cause is `shift 1`
          t: Up -> Down @ weibull(2, 1 + time)                      |                   |
          t: Up -> Down @ exp(1 + time)                             |                   |
          t: Up -> Down @ det(#Up) var x der x = 1                  |                   | when mend changes
          t: Up -> Down @ weibull(2, 10 / #Up) policy prs           |                   | set only when it starts
          t(c: {a}): Up -> Down @ det(#Up)                          |                   | `resets t(a)`
          t(c: {a}): Up -> Down @ det(#Up)                          | resets t(a)       |
          t: Up -> Down @ weibull(2, 10 / #Up) policy prd           |                   |
          t: Up -> Down @ weibull(2, 10 / #Up) policy resample      |                   |
          t: Up -> Down @ weibull(2, 10 / #Up)                      | resets t          |
          t: Up -> Down @ weibull(2, 10) servers inf                |                   |
          t: Up -> Down @ exp(#Up)                                  |                   |
          t: Up -> Down @ det(1 + time)                             |                   |
          t: Up -> Down @ det(#Up > 0 ? 1 : 2)                      |                   |
          t: Up -> Down @ det(#Up)                                  | when #Up == 0     |
          """)
  void aDelayWhoseArgumentsChangeWhileItRuns(String transition, String clause, String words) {
    String net =
        "place Up = 3, Down transition mend: Down -> Up @ exp(1) "
            + (clause == null ? "" : clause)
            + " transition "
            + transition;

    assertWarns(warnings(net, "is drawn"), words);
  }

  @Test
  void aBatchThatIsClosedDuringItsServiceMaySetItsDelay() {
    String net =
        """
        place Queue capacity 9, Batch, Idle = 1, Busy
        transition come: -> Queue @ exp(1)
        transition load: Idle + (#Queue)*Queue -> Busy + (#Queue)*Batch @ immediate when #Queue > 0
        transition bake: Busy + (#Batch)*Batch -> Idle @ det(1 + #Batch / 4)
        """;

    assertThat(warnings(net, "is drawn")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          det(2) servers inf                 | Q -> @ exp(1)                  | when u takes
          exp(1) shift 1 servers 2           | Q -> @ exp(1e-9)               | when u takes
          det(2) servers inf policy prs      | Q + Free -> Busy @ immediate   | when u takes
          det(2) servers inf drops newest    | Q -> @ exp(1)                  |
          det(2) servers inf policy resample | Q -> @ exp(1)                  |
          det(2) servers inf                 | Q -> @ exp(1) resets t         |
          det(2)                             | Q -> @ exp(1)                  |
          exp(2) servers inf                 | Q -> @ exp(1)                  |
          det(2) servers inf                 | Q -> Q @ exp(1)                |
          det(2) servers inf                 | (#Q)*Q -> @ exp(1)             |
          det(2) servers inf                 | Q -> @ immediate when #Busy    |
          det(2) servers 2                   | Q -> @ exp(max(0, #Q - 2))     |
          det(2) drops oldest                | Q -> @ exp(1)                  | changes nothing in t
          """)
  void aTransitionThatLosesOneOfSeveralClocks(String timing, String rival, String words) {
    String net =
        "place Q, Free = 1, Busy transition come: -> Q @ exp(1)"
            + " transition free: Busy -> Free @ exp(1) transition seize: Free -> Busy @ exp(1)"
            + (" transition t: Q -> @ " + timing + " transition u: " + rival);

    assertWarns(warnings(net, "`drops"), words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          average(#Up > 0, 100) >= 0.98                | write average(#Up > 0, 100) - 0.98
          4 > accumulated(#Up == 0, 100)               | compares the mean
          1 - mean < 0.02 ? 0 : 1000                   | compares the mean 1 - mean
          steady(#Up) >= 2                             | is tail(
          steady(#Down) < 0.5                          | is tail(
          steady(#Up) / 2 >= 0.9                       | is tail(
          steady(#Up / 2) >= 0.9                       | is tail(
          average(#Up >= 2, 100) >= 0.98               | compares the mean
          steady(min(1, #Up)) >= 0.99                  |
          100 * steady(min(1, #Up)) >= 99              |
          steady(busy) < 0.5                           |
          steady(#Safe) >= 0.99                        |
          at(#Up, 1) == 0                              | is tail(value(
          firings(fail, 10) > 0                        | compares the mean
          mttf(#Up > 0) > 1000                         | tail(lifetime(
          average(#Up > 0, 100) - 0.98                 |
          steady(#Up >= 2)                             |
          steady(#Up > 0) >= 0.99                      |
          reliability(#Up > 0, 1) > 0.9                |
          mttf(#Up > 0) > mttf(#Up > 1)                |
          mean > 0 ? steady(#Up) / mean : 0            |
          (1 > 0) * mean                               |
          """)
  void aMeasureThatIsComparedWithALevel(String formula, String words) {
    Model model =
        SPN.parse(
            "place Up = 2, Down, Safe = 1 let busy = #Down > 0 ? 1 : 0"
                + " transition fail: Up -> Down @ exp(1)"
                + " transition mend: Down -> Up @ exp(1) measure mean = average(#Up > 0, 9), m = "
                + formula);

    assertWarns(SPN.solve(model).warnings(), words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          solve examples/line.spn -m 'at(#Up, [1,000])'         | 0 | -m: a comma
          solve examples/line.spn -p 'repair=max(0,5, 0,2)'     | 0 | -p: a comma
          sweep examples/line.spn --over room=1,002             | 0 | --over: a comma
          solve examples/line.spn -p 'room=max(1,5; 2)'         | 2 | write 1.5 with
          solve examples/line.spn -p room=1,000                 | 2 | write 1000 with no thousands mark
          solve examples/line.spn -p room=1,000,000.5           | 2 | write 1000000.5 with
          solve examples/line.spn -p repair=1.000,5             | 2 | write 1000.5 with
          cutsets examples/plant.rbd --time 8,760               | 2 | write 8760 with
          simulate examples/line.spn --precision 0,01           | 2 | write 0.01 with
          """)
  void aCommaInAnOption(String command, int status, String words) {
    Outcome run = Outcome.of(command);

    assertThat(run.err()).contains(words);
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void aCommaInEachOfOurFormats() throws IOException {
    Path pnml = folder.resolve("m.pnml");
    SPN.write(SPN.parse("place P transition t: -> P @ exp(max(7, 8))"), pnml);
    Files.writeString(pnml, Files.readString(pnml).replace("7, 8", "0,5, 0,2"));
    Files.writeString(folder.resolve("part.spn"), "param a = max(0,5, 0,2)");
    Path including = Files.writeString(folder.resolve("m.spn"), "include \"part.spn\" place P");

    assertWarns(SPN.read(pnml).warnings(), "write 0.5");
    assertWarns(SPN.read(including).warnings(), "part.spn:1:15");
    assertWarns(
        SPN.parse("unit A { fail exp(max(0,5, 0,2)) }\nsystem S = series(A)").warnings(),
        "write 0.5");
  }
}
