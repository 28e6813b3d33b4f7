package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.core.Spn;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FuzzTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("examples"));

  @TempDir Path folder;

  /** {@code -Dfuzz.runs} and {@code -Dfuzz.seed} make a longer or another run. */
  @Test
  void onlyAModelErrorComesOutOfAnyReader() throws IOException, InterruptedException {
    Path seeds = Files.createDirectory(folder.resolve("seeds"));
    for (Path source : List.of(EXAMPLES.resolve("formats"), Path.of("src/test/resources/seeds"))) {
      try (Stream<Path> files = Files.list(source)) {
        for (Path file : files.toList()) {
          Files.copy(file, seeds.resolve(file.getFileName()));
        }
      }
    }
    for (String example : List.of("queue.spn", "mg1.spn", "repair-shop.cspn", "plant.rbd")) {
      Files.copy(EXAMPLES.resolve(example), seeds.resolve(example));
    }
    Files.copy(seeds.resolve("ring.net"), folder.resolve("ring.net"));
    Spn spn = Spn.load();
    spn.write(spn.read(EXAMPLES.resolve("queue.spn")), seeds.resolve("queue.pnml"));

    Subprocess run =
        Subprocess.run(
            folder,
            List.of("-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dscratch=" + folder),
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + ReaderFuzzer.class.getName(),
            "--instrumentation_includes=dev.spn.**",
            "--trace=cmp",
            "-seed=" + Integer.getInteger("fuzz.seed", 1),
            "-runs=" + Integer.getInteger("fuzz.runs", 10_000),
            "-timeout=60",
            "-rss_limit_mb=0",
            "-verbosity=0",
            "-print_final_stats=1",
            "-artifact_prefix=" + Path.of("target").toAbsolutePath() + File.separator,
            "seeds");

    assertThat(run.status()).as(run.output().replaceAll("INFO: .*\n", "")).isZero();
    assertThat(run.output()).contains("number_of_executed_units");
  }
}
