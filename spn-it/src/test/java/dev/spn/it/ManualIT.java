package dev.spn.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Java in these pages is copied from projects that this module builds and runs. */
class ManualIT {
  private static String squeeze(String code) {
    return code.replaceAll("\\s+", " ").strip();
  }

  @ParameterizedTest
  @CsvSource({"docs/plugins.md, examples/plugin/src", "docs/embedding.md, spn-it/src/it"})
  void eachListingIsCodeThatIsCompiled(String page, String project) throws IOException {
    StringBuilder compiled = new StringBuilder();
    try (Stream<Path> files = Files.walk(Installation.ROOT.resolve(project))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
        compiled.append(squeeze(Files.readString(file)));
      }
    }

    assertThat(
            Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Installation.ROOT.resolve(page)))
                .results()
                .map(listing -> squeeze(listing.group(1))))
        .isNotEmpty()
        .allSatisfy(listing -> assertThat(compiled).contains(listing));
  }
}
