package dev.spn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * The files under examples/formats, each of two pumps with one repairer, and changed copies of
 * them.
 */
final class Samples {
  static final Spn SPN = Spn.load();
  static final Path FOLDER = Path.of(System.getProperty("examples"), "formats");

  private Samples() {}

  static Stream<Path> examples(String... files) {
    return Stream.of(files).map(FOLDER::resolveSibling);
  }

  /** Models that use what is hard to export. */
  static Stream<Path> exports(String... names) {
    return Stream.of(names).map(name -> Path.of("src/test/resources/exports", name + ".spn"));
  }

  /** Reads a sample with texts replaced, which are given in pairs. */
  static Model changed(String file, String... pairs) {
    String text = Source.of(FOLDER.resolve(file)).text();
    for (int i = 0; i < pairs.length; i += 2) {
      assertThat(text).contains(pairs[i]);
      text = text.replace(pairs[i], pairs[i + 1]);
    }
    return SPN.read(Source.of("unnamed", text), Options.defaults());
  }

  static double measure(Model model, String formula) {
    return SPN.solve(model.withMeasure("m", SPN.formula(Source.of("m", formula))).only("m"))
        .get("m")
        .value();
  }
}
