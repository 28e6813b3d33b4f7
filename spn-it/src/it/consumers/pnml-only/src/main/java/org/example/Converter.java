package org.example;

import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.List;

/** Converts between the .spn language and PNML. */
final class Converter {
  private Converter() {}

  static List<String> convert(Path from, Path to) {
    Spn spn = Spn.load();
    return spn.write(spn.read(from), to);
  }
}
