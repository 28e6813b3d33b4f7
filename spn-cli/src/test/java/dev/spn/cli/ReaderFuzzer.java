package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Jazzer's target. It hands the bytes to the readers, from which only a model error may come. */
public final class ReaderFuzzer {
  private static final Spn SPN = Spn.load();
  private static final Path EXAMPLES = Path.of(System.getProperty("examples"));

  private ReaderFuzzer() {}

  /**
   * Jazzer's entry point. The property {@code scratch} names the folder given to {@link
   * #writeSeeds}.
   */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    read(Path.of(System.getProperty("scratch")), bytes);
  }

  /**
   * Prepares a scratch folder, and returns the folder within it that holds files of each format.
   */
  static Path writeSeeds(Path folder) throws IOException {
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
    SPN.write(SPN.read(EXAMPLES.resolve("queue.spn")), seeds.resolve("queue.pnml"));
    return seeds;
  }

  /**
   * Reads the bytes as a model, whose content picks the reader. What starts like a GreatSPN .def
   * file is put beside a net that needs one.
   *
   * @return whether they gave a net, and not a model error
   */
  static boolean read(Path folder, byte[] bytes) throws IOException {
    boolean isDef = bytes.length > 1 && bytes[0] == '|' && bytes[1] != '0';
    try {
      SPN.read(Files.write(folder.resolve(isDef ? "ring.def" : "model.spn"), bytes)).net();
      return true;
    } catch (ModelException e) {
      assertThat(e.getMessage()).isNotBlank();
      return false;
    }
  }
}
