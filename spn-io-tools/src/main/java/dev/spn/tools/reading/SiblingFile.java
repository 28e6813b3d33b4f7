package dev.spn.tools.reading;

import dev.spn.api.source.Source;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the second file of a model that is kept in two. */
public final class SiblingFile {
  private SiblingFile() {}

  /** The file beside a source that has its name, with this extension in either case. */
  public static Optional<Source> of(Source source, String extension) {
    return source.file().stream()
        .flatMap(
            file ->
                Stream.of(extension, extension.toUpperCase(Locale.ROOT))
                    .map(each -> file.resolveSibling(source.stem() + "." + each)))
        .filter(Files::isRegularFile)
        .findFirst()
        .map(Source::of);
  }
}
