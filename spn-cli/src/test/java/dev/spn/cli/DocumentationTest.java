package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the commands that the README and the list of examples show. */
class DocumentationTest {
  private static final Path ROOT = Path.of(System.getProperty("examples")).getParent();

  static Stream<String> commands() throws IOException {
    String text =
        Files.readString(ROOT.resolve("README.md"))
            + Files.readString(ROOT.resolve("examples/README.md"));
    return Pattern.compile(
            "\\./spn ((solve|simulate|states|check|cutsets) .*?)(\\s+# |`|$)", Pattern.MULTILINE)
        .matcher(text)
        .results()
        .map(command -> command.group(1));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aDocumentedCommandWorks(String command) {
    Outcome run = Outcome.of(command);

    assertThat(run.status()).as(run.err()).isZero();
  }

  @Test
  void theReadmeShowsTheRealOutputAndTheRealModel() throws IOException {
    assertThat(Files.readString(ROOT.resolve("README.md")))
        .contains(Outcome.of("solve examples/manufacturing.spn -p k=5").out())
        .contains(Files.readString(ROOT.resolve("examples/queue.spn")));
  }
}
