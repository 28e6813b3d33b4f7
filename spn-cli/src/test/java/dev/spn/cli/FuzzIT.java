package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Coverage-guided fuzzing of every reader, with Jazzer. */
class FuzzIT {
  @TempDir Path folder;

  /** {@code -Dfuzz.runs} and {@code -Dfuzz.seed} make a longer or another run. */
  @Test
  void onlyAModelErrorComesOutOfAnyReader() throws IOException, InterruptedException {
    Path seeds = ReaderFuzzer.writeSeeds(folder);

    Subprocess run =
        Subprocess.run(
            folder,
            List.of(
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dscratch=" + folder,
                "-Dexamples=" + System.getProperty("examples")),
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
            seeds.toString());

    assertThat(run.status()).as(run.output().replaceAll("INFO: .*\n", "")).isZero();
    assertThat(run.output()).contains("number_of_executed_units");
  }
}
