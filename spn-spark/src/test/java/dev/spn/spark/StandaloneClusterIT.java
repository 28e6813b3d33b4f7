package dev.spn.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 5, unit = TimeUnit.MINUTES)
class StandaloneClusterIT {
  private static final Path TARGET = Path.of(System.getProperty("target"));
  private static final Path APP =
      TARGET.resolve("spn-spark-" + System.getProperty("version") + "-app.jar");
  private static final String EXAMPLES = System.getProperty("examples");

  private static String runHere(List<String> arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "dev.spn.cli.Main"));
    command.addAll(arguments);
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).isZero();
    return output;
  }

  @Test
  void theDigitsAreThoseOfALocalRunThoughAWorkerDies(@TempDir Path home) throws Exception {
    List<Path> jars =
        Stream.of(Files.readString(TARGET.resolve("spark-jars.txt")).split(File.pathSeparator))
            .map(Path::of)
            .toList();
    List<String> simulation =
        List.of(
            "simulate",
            EXAMPLES + "/mg1.spn",
            "--seed",
            "5",
            "--until",
            "1.5e5",
            "--replications",
            "64",
            "--max-time",
            "280",
            "--format",
            "csv");
    List<String> sweep =
        List.of(
            "sweep",
            EXAMPLES + "/retrial.spn",
            "--over",
            "eta=0.1:1:0.1",
            "-m",
            "A",
            "-m",
            "MTTF",
            "--format",
            "csv");
    try (StandaloneCluster cluster = new StandaloneCluster(home, jars)) {
      cluster.startMaster();
      Process first = cluster.startWorker("first");
      Process second = cluster.startWorker("second");
      cluster.await(first, "first", "Successfully registered");
      cluster.await(second, "second", "Successfully registered");

      Process driver = cluster.submit("simulation", APP, simulation);
      cluster.await(driver, "simulation", "Finished task .*executor 0");
      cluster.await(driver, "simulation", "Finished task .*executor 1");
      StandaloneCluster.kill(second);

      assertThat(driver.waitFor()).as(cluster.log("simulation")).isZero();
      assertThat(cluster.log("simulation"))
          .contains("Lost executor")
          .containsPattern("Starting task \\d+\\.1 ");
      assertThat(cluster.output("simulation")).isNotEmpty().isEqualTo(runHere(simulation));

      cluster.startWorker("third");
      assertThat(cluster.submit("sweep", APP, sweep).waitFor()).as(cluster.log("sweep")).isZero();
      assertThat(cluster.log("sweep")).contains("Finished task");
      assertThat(cluster.output("sweep")).hasLineCount(11).isEqualTo(runHere(sweep));
    }
  }

  @Test
  void theCommandStartsAndStopsAnEmbeddedSpark() throws Exception {
    List<String> sweep = List.of("sweep", EXAMPLES + "/queue.spn", "--over", "room=1:9:1");
    List<String> embedded =
        Stream.concat(sweep.stream(), Stream.of("--master", "local[2]")).toList();

    assertThat(runHere(embedded)).isNotEmpty().isEqualTo(runHere(sweep));
  }
}
