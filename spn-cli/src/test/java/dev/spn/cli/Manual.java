package dev.spn.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The pages of the manual, for the tests that hold them against the product. */
final class Manual {
  static final Path ROOT = Path.of(System.getProperty("examples")).getParent().normalize();

  private Manual() {}

  /** The README first, and then the pages that it links to. */
  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md"), ROOT.resolve("examples/README.md")),
              docs.filter(Files::isRegularFile).sorted())
          .toList();
    }
  }

  /** The text of a file, by its path from the project's folder. */
  static String read(String file) throws IOException {
    return Files.readString(ROOT.resolve(file));
  }

  /** The first group of each match. */
  static List<String> findAll(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
