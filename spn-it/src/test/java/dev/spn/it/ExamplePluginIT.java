package dev.spn.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The jar that Maven built from examples/plugin, in the hands of a user. */
@DisabledOnOs(OS.WINDOWS)
class ExamplePluginIT {
  private static final Path BUILT = Installation.TARGET.resolve("examples/plugin/target");
  private static final Path JAR = BUILT.resolve("example-plugin-1.0.jar");

  @TempDir Path scratch;

  @Test
  void itIsFoundByTheFlagOnTheClassPathAndInTheArchivesFolder() throws Exception {
    Installation spn = new Installation(scratch);
    String[] listed = {
      "solvers from example-plugin-1.0.jar",
      "odoni",
      "-O sweeps",
      "triangular(min, mode, max)",
      "setback",
      "chain"
    };

    assertThat(spn.spn("plugins")).doesNotContain("odoni");
    assertThat(spn.spn("plugins", "--plugins", BUILT.toString()))
        .contains(listed)
        .doesNotContain("warning");
    assertThat(spn.with("CLASSPATH", JAR).spn("plugins")).contains(listed);
    Files.copy(JAR, spn.home.resolve("plugins/example-plugin-1.0.jar"));
    assertThat(spn.spn("plugins")).contains("the name \"odoni\" is taken");
    assertThat(spn.with("CLASSPATH", "").spn("plugins")).contains(listed).doesNotContain("warning");
  }

  @Test
  void allFourPluginsWork() throws Exception {
    Installation spn = new Installation(scratch);
    Files.copy(JAR, spn.home.resolve("plugins/example.jar"));
    String weather = spn.example("plugin/weather.chain");

    assertThat(spn.spn("solve", weather, "--solver", "odoni", "-m", "steady(#Rain)"))
        .containsPattern("0\\.25.*bounded +odoni");
    assertThat(spn.spn("solve", spn.example("queue.spn"), "--solver", "odoni", "-O", "sweeps=40"))
        .contains("was not reached");
    assertThat(spn.spn("solve", spn.example("manufacturing.spn"), "-p", "k=2", "-O", "sweeps=1000"))
        .contains("odoni");
    String[] row =
        spn.spn(
                "simulate",
                spn.example("plugin/job.spn"),
                "--confidence",
                "0.9999",
                "--format",
                "csv")
            .lines()
            .toList()
            .get(1)
            .split(",");
    assertThat(4.5).isBetween(Double.parseDouble(row[3]), Double.parseDouble(row[4]));
  }

  @Test
  void itsSolverIsTimedBesideOurs() throws Exception {
    Installation.Ended run =
        new Installation(scratch)
            .run(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "dev.spn.bench.Bench",
                "--plugins",
                BUILT.toString(),
                "--solvers",
                "gth,odoni",
                "--model",
                Installation.ROOT.resolve("examples/queue.spn").toString());

    assertThat(run.status()).as(run.output()).isZero();
    assertThat(run.output())
        .containsPattern("gth ms +error +odoni ms +error\n.*\\d\\.\\d\\d \\+/-\\d+% +\\de-\\d+\n");
  }

  @Test
  void itsSolverIsUnderAHundredLines() throws IOException {
    assertThat(
            Files.readAllLines(
                Installation.ROOT.resolve(
                    "examples/plugin/src/main/java/org/example/spn/OdoniSolver.java")))
        .hasSizeLessThan(100);
  }
}
