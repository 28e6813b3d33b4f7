package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsersFilesTest {
  private static final Path FORMATS = Path.of(System.getProperty("examples"), "formats");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "pumps.PNPRO",
    "pumps.net",
    "pumps.xpn",
    "pumps-timenet.xml",
    "pumps-pipe.xml",
    "pumps-prom.pnml"
  })
  void aFileGivesTheSameResultHoweverItIsSavedOrNamed(String sample) throws IOException {
    String text =
        Files.readString(FORMATS.resolve(sample))
            .replace("Down", "Arrêt")
            .replace("\n", "\r\n")
            .replace("  ", "\t");
    for (String encoding : List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252")) {
      Path file =
          Files.writeString(
              folder.resolve("my pumps.TXT"),
              encoding.equals("UTF-8") ? "\uFEFF" + text : text,
              Charset.forName(encoding));

      Outcome run =
          Outcome.of(Spn.builder(), "solve", file.toString(), "-m", "A=steady(#Arrêt < 2)");

      assertThat(run.out()).as(encoding + run.err()).contains("0.975609756");
    }
  }

  @Test
  void checkShowsNamesAsTextInEveryFormat() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("n.spn"), "place P = 1 transition \"=1+\\u001b[2J\": P -> @ exp(1)");

    assertThat(Outcome.of(Spn.builder(), "check", file.toString()).out())
        .contains("after firing", "\"=1+\\u001b[2J\"")
        .doesNotContain("\033");
    assertThat(Outcome.of(Spn.builder(), "check", file.toString(), "--format", "csv").out())
        .contains("shortestDeadlock.1,\"'=1+");
  }

  @Test
  void aResultInADefFileIsNamedAsLeftOut(@TempDir Path beside) throws IOException {
    Path net =
        Files.copy(
            Path.of(System.getProperty("examples"), "formats", "pumps.net"),
            beside.resolve("pumps.net"));
    Files.writeString(beside.resolve("pumps.def"), "|256\n%\n|idle 1.0 2.0 : p{#Up=0};\n|\n");

    assertThat(Spn.load().read(net).warnings())
        .anyMatch(warning -> warning.contains("left out: idle"));
  }
}
