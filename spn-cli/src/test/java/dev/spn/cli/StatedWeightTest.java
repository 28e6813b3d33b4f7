package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Transition;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stated {@code weight 1} says that a tie is meant to be settled at random. */
class StatedWeightTest {
  @ParameterizedTest
  @ValueSource(strings = {"spn", "cspn", "pnml"})
  void aWeightOfOneSurvivesConversion(String format, @TempDir Path folder) throws IOException {
    Spn spn = Spn.load();
    Path file = folder.resolve("tie." + format);

    Path original =
        Files.writeString(
            folder.resolve("original.cspn"),
            """
            colour Side = {left}
            place P = 1
            transition a: P -> @ det(1) weight 1
            transition b: P -> @ det(1)
            """);

    spn.write(spn.read(original), file);

    assertThat(spn.read(file).net().transitions())
        .extracting(Transition::hasWeight)
        .containsExactly(true, false);
  }
}
