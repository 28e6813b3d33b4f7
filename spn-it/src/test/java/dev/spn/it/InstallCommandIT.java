package dev.spn.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command that installs the libraries, which this module runs before its nested builds. */
class InstallCommandIT {
  @ParameterizedTest
  @ValueSource(strings = {"docs/java.md", "docs/plugins.md"})
  void theManualGivesTheCommandThatWasRun(String page) throws IOException {
    Properties invocation = new Properties();
    try (Reader file = Files.newBufferedReader(Path.of("src/it/libraries/invoker.properties"))) {
      invocation.load(file);
    }

    assertThat(Files.readString(Installation.ROOT.resolve(page)))
        .contains("mvn " + invocation.getProperty("invoker.goals"));
  }

  @Test
  void itInstallsEveryLibraryAndNothingElse() throws IOException {
    try (Stream<Path> installed = Files.list(Installation.TARGET.resolve("repository/dev/spn"))) {
      assertThat(installed.map(artifact -> artifact.getFileName().toString()))
          .containsExactlyInAnyOrder(
              "spn-bom",
              "spn-parent",
              "spn-api",
              "spn-core",
              "spn-solvers",
              "spn-sim",
              "spn-cpn",
              "spn-io-pnml",
              "spn-io-tools",
              "spn-report",
              "spn-testkit");
    }
  }
}
