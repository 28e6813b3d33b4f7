package org.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.function.Executable;

/** Shows which of spn's modules a program has, and what it is told of the others. */
final class Absence {
  private Absence() {}

  static void assertOnly(String... artifacts) {
    String path = System.getProperty("java.class.path");
    List<String> found =
        Pattern.compile("dev.spn.(spn-[a-z-]+)")
            .matcher(path)
            .results()
            .map(jar -> jar.group(1))
            .sorted()
            .toList();
    assertEquals(List.of(artifacts), found);
  }

  static void assertNames(String artifact, Executable request) {
    String message = assertThrows(RuntimeException.class, request).getMessage();
    assertTrue(message.contains("add dev.spn:" + artifact), message);
  }
}
