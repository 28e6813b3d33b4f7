package dev.spn.api.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceTest {
  private static final String TEXT = "place Büro = 1";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void textIsTheSameInEveryUsualEncoding(String encoding, boolean mark) throws IOException {
    Path file =
        Files.write(folder.resolve("m.spn"), ((mark ? "\uFEFF" : "") + TEXT).getBytes(encoding));

    assertThat(Source.of(file).text()).isEqualTo(TEXT);
  }

  @Test
  void aMissingFileAndAFolderAreNamed() {
    assertThatThrownBy(() -> Source.of(folder.resolve("gone.spn")).text())
        .hasMessageEndingWith("gone.spn: no such file");
    assertThatThrownBy(() -> Source.of(folder).text()).hasMessageContaining("folder");
  }

  @Test
  void aVeryLongLineIsShownAroundTheFault() {
    Source source = Source.of("m.spn", "a".repeat(5000) + "FAULT" + "b".repeat(5000));

    List<String> lines =
        new Problem(new Location(source, 1, 5001, 5), "wrong", "").toString().lines().toList();

    assertThat(lines.get(1)).hasSizeLessThan(200);
    assertThat(lines.get(2).indexOf("^^^^^")).isEqualTo(lines.get(1).indexOf("FAULT"));
  }
}
