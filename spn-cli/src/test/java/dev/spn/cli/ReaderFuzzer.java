package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Jazzer's target. It hands the bytes to the readers, from which only a model error may come. */
public final class ReaderFuzzer {
  private static final Spn SPN = Spn.load();

  private ReaderFuzzer() {}

  /**
   * The content picks the reader. The same text is also a .def file, beside a net that needs one.
   */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    Path folder = Path.of(System.getProperty("scratch"));
    boolean isDef = bytes.length > 1 && bytes[0] == '|' && bytes[1] != '0';
    try {
      SPN.read(Files.write(folder.resolve(isDef ? "ring.def" : "model.spn"), bytes)).net();
    } catch (ModelException e) {
      assertThat(e.getMessage()).isNotBlank();
    }
  }
}
