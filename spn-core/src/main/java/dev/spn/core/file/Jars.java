package dev.spn.core.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** Recognises the jar files in a folder of plugins. */
public final class Jars {
  private Jars() {}

  /** Whether a file is named as a jar is. */
  public static boolean isJar(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".jar");
  }

  /** Whether a path is known to be no jar, and to have none in it or in a folder in it. */
  public static boolean noneIn(Path path) {
    try (Stream<Path> files = Files.walk(path, 2, FileVisitOption.FOLLOW_LINKS)) {
      return files.noneMatch(Jars::isJar);
    } catch (IOException | UncheckedIOException unreadable) {
      return false;
    }
  }
}
