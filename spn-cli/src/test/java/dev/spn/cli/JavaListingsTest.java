package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks each block of the manual that is marked {@code java}. One that starts with a package is a
 * file of the example plugin. Any other is imports and then statements, which must run as they are.
 */
class JavaListingsTest {
  private static List<String> listings(boolean wholeFiles) throws IOException {
    List<String> listings = new ArrayList<>();
    for (Path page : Manual.pages()) {
      listings.addAll(Manual.findAll("(?ms)^```java\n(.*?)^```", Files.readString(page)));
    }
    listings.removeIf(listing -> listing.startsWith("package ") != wholeFiles);
    assertThat(listings).isNotEmpty();
    return listings;
  }

  @Test
  void eachWholeFileIsOneOfTheExamplePlugin() throws IOException {
    List<String> sources = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Manual.ROOT.resolve("examples/plugin/src"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
        sources.add(Files.readString(file));
      }
    }

    assertThat(listings(true)).isSubsetOf(sources);
  }

  @Test
  void eachSnippetCompilesWithItsOwnImportsAndRuns(@TempDir Path folder) throws IOException {
    List<String> snippets = listings(false);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none", "-encoding", "UTF-8", "-cp", System.getProperty("java.class.path")));
    for (int i = 0; i < snippets.size(); i++) {
      Path source = folder.resolve("Snippet" + i + ".java");
      arguments.add(Files.writeString(source, asClass("Snippet" + i, snippets.get(i))).toString());
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();

    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, errors, arguments.toArray(String[]::new));

    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      for (int i = 0; i < snippets.size(); i++) {
        String name = "Snippet" + i;
        assertThatCode(() -> loader.loadClass(name).getMethod("run").invoke(null))
            .as(snippets.get(i))
            .doesNotThrowAnyException();
      }
    }
  }

  /** The tests do not run in the project's folder, so paths into examples/ are made absolute. */
  private static String asClass(String name, String snippet) {
    int endOfImports = snippet.indexOf("\n\n");
    assertThat(endOfImports).as("an empty line after the imports of\n" + snippet).isPositive();
    return "%s\npublic class %s { public static void run() throws Exception {%s}}"
        .formatted(
            snippet.substring(0, endOfImports),
            name,
            snippet
                .substring(endOfImports)
                .replace("\"examples/", "System.getProperty(\"examples\") + \"/"));
  }
}
