package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a newcomer types by mistake gets words that lead to what was meant. */
class NewcomersSlipsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          solve examples/line.spn -m 'mttf(#Down > 0)'             | 0 | the condition for being up
          solve examples/line.spn -m repair=2                      | 0 | use -p
          solve examples/line.spn --until 100                      | 0 | --until had no effect
          solve examples/mm1.spn --tolerance 0.1 --precision 0.2   | 0 | --precision does
          simulate examples/line.spn --replications 4 --precision 0.1 | 0 | --precision is not sought
          solve examples/line.spn -m 'mttr(#Up == 1)'              | 2 | write mdt(up)
          solve examples/line.spn -m 'availability(#Up == 1)'      | 2 | write steady(up)
          solve examples/line.spn -m 'steady(#Up > 0 and #Up < 2)' | 2 | write &&
          solve examples/line.spn -m 'at(#Up, 0:10:1)'             | 2 | range(FROM, TO, STEP)
          solve examples/line.spn -m output,availability           | 2 | repeat the option
          solve examples/line.spn -m output availability           | 2 | repeat it for more
          solve examples/line.spn --precision 1%                   | 2 | such as 0.01
          solve examples/line.spn -p room=1 -p room=2              | 2 | twice
          sweep examples/line.spn --over repair=0.1:0.5            | 2 | only its first value
          solve examples/plant.rbd -m 'steady(S)'                  | 2 | write up(S)
          solve examples/plant.rbd -m 'mttf(stop(S))'              | 2 | up(S) in a block diagram
          cutsets examples/plant.rbd --net S2                      | 2 | it has one system
          report examples/line.spn -o line.pdf                     | 2 | a report is HTML
          report examples/line.spn --time 5                        | 2 | a net has none
          report examples/plant.rbd --time -5                      | 2 | not negative
          """)
  void aSlipIsNamed(String command, int status, String words) {
    Outcome run = Outcome.of(command);

    assertThat(run.err()).contains(words);
    assertThat(run.status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          place P = 1 transition t: P -> P @ exp(1) weight 0.9                        | the weight changes nothing in t
          unit A, B { fail det(9) repair exp(1) } system S = series(A, B)             | as good as new: A, B
          unit A, B { fail det(9) policy prd repair exp(1) } system S = series(A, B)  |
          unit A, B { fail det(9) repair exp(1) } system S = parallel(A, B)           |
          unit A { fail exp(1) maintain exp(1) repair exp(1) } system S = series(A)   | without degrade
          """)
  void aModelThatSeldomMeansWhatItSaysGetsAWarning(String text, String words) {
    Spn spn = Spn.load();
    Model model = spn.parse(text);
    List<String> warnings =
        text.startsWith("unit") ? model.warnings() : spn.solve(model).warnings();

    assertThat(warnings)
        .hasSize(words == null ? 0 : 1)
        .allMatch(warning -> warning.contains(words));
  }

  @Test
  void convertKeepsItsOwnInput() throws IOException {
    Path model = Files.writeString(folder.resolve("m.spn"), "// notes\nplace P");

    assertThat(Outcome.of("convert '" + model + "' '" + model + "'").status()).isEqualTo(2);
    assertThat(model).hasContent("// notes\nplace P");
  }

  @Test
  void helpIsACommandToo() {
    assertThat(Outcome.of("help report").out())
        .isEqualTo(Outcome.of("report --help").out())
        .contains("--over");
  }
}
