package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.service.Options;
import dev.spn.api.service.Simulation;
import dev.spn.core.Spn;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What needs a Java process of its own: a small heap, another locale, or a program run from source.
 */
class SubprocessIT {
  private static final Spn SPN = Spn.load();
  private static final Path EXAMPLES = Path.of(System.getProperty("examples"));

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"solve, 0", "states, 3"})
  void aStateSpaceBeyondTheHeapIsGivenUpBeforeItRunsOut(String command, int status)
      throws IOException, InterruptedException {
    // The launcher's collector: G1 may have the room for an array, but not in one piece.
    Subprocess run =
        Subprocess.run(
            EXAMPLES,
            List.of("-Xmx64m", "-XX:+UseSerialGC", "-Xmn4m", "-XX:+ExitOnOutOfMemoryError"),
            Main.class.getName(),
            command,
            "kanban.spn",
            "-p",
            "n=8");

    assertThat(run.output()).contains("too many states for the memory");
    assertThat(run.status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({
    "'m=at(#Done4 + #Cards4 + #Machine4 + #Rework4 + 0.5, 0.01)', is recomputed, 4.5",
    "'m=mttf(#Done4 < 1)', simulation is used, confidence"
  })
  void aGeneratorBeyondTheHeapIsRecomputedAndNotCopied(
      String measure, String warning, String result) throws IOException, InterruptedException {
    Subprocess run =
        Subprocess.run(
            EXAMPLES,
            List.of("-Xmx96m", "-XX:+UseSerialGC", "-Xmn32m", "-XX:+ExitOnOutOfMemoryError"),
            Main.class.getName(),
            "solve",
            "kanban.spn",
            "-p",
            "n=4",
            "-m",
            measure);

    assertThat(run.output()).contains(warning, result);
    assertThat(run.status()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"300, limit of 256 MiB", "100, -Xmx"})
  void aHugeFileIsRefusedWithASmallHeap(long mebibytes, String cause)
      throws IOException, InterruptedException {
    Path file = Files.writeString(folder.resolve("huge.pnml"), "<pnml>");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(mebibytes << 20);
    }

    Subprocess run =
        Subprocess.run(folder, List.of("-Xmx256m"), Main.class.getName(), "states", "huge.pnml");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.output()).contains(cause);
  }

  @Test
  void noLocaleChangesANumberOrAnExtension() throws IOException, InterruptedException {
    List<String> turkish = List.of("-Duser.language=tr", "-Duser.country=TR");
    String sample = EXAMPLES.resolve("formats/pumps-pipe.xml").toString();

    assertThat(
            Subprocess.run(
                    folder,
                    turkish,
                    Main.class.getName(),
                    "solve",
                    sample,
                    "-m",
                    "A=steady(#Up > 0)")
                .output())
        .contains("0.975609756");
    assertThat(
            Subprocess.run(folder, turkish, Main.class.getName(), "convert", sample, "OUT.PRISM")
                .status())
        .isZero();
  }

  @Test
  void theCoSimulationAgreesWithTheSameRoomAsAHybridNet() throws Exception {
    Subprocess run =
        Subprocess.run(EXAMPLES.getParent(), List.of(), "examples/cosimulation/ColdRoom.java");
    String room =
        " der temperature = (20 - temperature)/8 - 4*#Cooling measure m = at(temperature, 1000)";
    Simulation whole =
        SPN.study(
                SPN.parse(Files.readString(EXAMPLES.resolve("cosimulation/chiller.spn")) + room),
                Options.defaults())
            .simulation();
    double tooWarm = 0;
    for (int step = 1; step <= 100_000; step++) {
      whole.advanceTo(step / 100.0);
      tooWarm += whole.variable("temperature") > 8 ? 0.01 : 0;
    }

    assertThat(run.status()).as(run.output()).isZero();
    assertThat(Double.parseDouble(run.output().split(" ")[4]))
        .isCloseTo(tooWarm, within(0.1 * tooWarm));
    assertThat(Files.readString(EXAMPLES.resolveSibling("docs/hybrid.md")))
        .contains(run.output().strip());
  }
}
