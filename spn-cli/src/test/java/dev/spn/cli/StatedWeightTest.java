package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Transition;
import dev.spn.core.Spn;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stated {@code weight 1} says that a tie is meant to be settled at random. */
class StatedWeightTest {
  @ParameterizedTest
  @ValueSource(strings = {"spn", "cspn", "pnml"})
  void aWeightOfOneSurvivesConversion(String format, @TempDir Path folder) {
    Spn spn = Spn.load();
    Path file = folder.resolve("tie." + format);

    spn.write(
        spn.parse("place P = 1 transition a: P -> @ det(1) weight 1 transition b: P -> @ det(1)"),
        file);

    assertThat(spn.read(file).net().transitions())
        .extracting(Transition::hasWeight)
        .containsExactly(true, false);
  }
}
