package dev.spn.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The archive, unpacked in a folder with an awkward name, and a Java runtime with no tools. */
final class Installation {
  static final Path TARGET = Path.of(System.getProperty("target"));
  static final Path ROOT = TARGET.getParent().getParent();
  static final String NAME = "spn-" + System.getProperty("version");
  static final Path ARCHIVES = ROOT.resolve("spn-dist/target");

  final Path home;
  private final Path folder;
  private final Map<String, String> environment = new HashMap<>();

  /** What a process wrote to both streams, and how it ended. */
  record Ended(int status, String output) {}

  Installation(Path scratch) throws IOException, InterruptedException {
    folder = Files.createDirectory(scratch.resolve("my tools (x86)"));
    home = folder.resolve(NAME);
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    assertThat(run("tar", "-xzf", ARCHIVES.resolve(NAME + ".tar.gz").toString()).status()).isZero();
  }

  Installation with(String variable, Object value) {
    environment.put(variable, value.toString());
    return this;
  }

  /** The output of a command of spn that must succeed. */
  String spn(String... arguments) throws IOException, InterruptedException {
    Ended ended =
        run(
            Stream.concat(Stream.of(home.resolve("bin/spn").toString()), Stream.of(arguments))
                .toArray(String[]::new));
    assertThat(ended.status()).as(ended.output()).isZero();
    return ended.output();
  }

  String example(String name) {
    return home.resolve("examples").resolve(name).toString();
  }

  Ended run(String... command) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().keySet().retainAll(Set.of("PATH"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Ended(process.waitFor(), output);
  }
}
