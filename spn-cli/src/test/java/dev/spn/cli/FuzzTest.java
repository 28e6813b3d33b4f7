package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A short, unguided run on the seed files of {@link FuzzIT}: each as it is, and with bytes changed.
 */
class FuzzTest {
  private static final int MUTATIONS_OF_A_SEED = 20;

  @TempDir Path folder;

  @Test
  void onlyAModelErrorComesOutOfAnyReader() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    int nets = 0;
    int errors = 0;
    try (Stream<Path> seeds = Files.list(ReaderFuzzer.writeSeeds(folder))) {
      for (Path seed : seeds.sorted().toList()) {
        byte[] original = Files.readAllBytes(seed);
        ReaderFuzzer.read(folder, original);
        for (int i = 0; i < MUTATIONS_OF_A_SEED; i++) {
          byte[] mutated = original.clone();
          mutated[random.nextInt(mutated.length)] = original[random.nextInt(original.length)];
          String text = new String(mutated, StandardCharsets.UTF_8);
          if (assertDoesNotThrow(() -> ReaderFuzzer.read(folder, mutated), text)) {
            nets++;
          } else {
            errors++;
          }
        }
      }
    }

    assertThat(nets).as("mutations that still give a net").isPositive();
    assertThat(errors).as("mutations that give a model error").isPositive();
  }
}
