package dev.spn.core.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.plugin.Solver;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;

/** Compiles a plugin's sources against spn-api, and packs them. */
final class Jars {
  private static final String IMPORTS =
      """
      import dev.spn.api.estimate.*; import dev.spn.api.net.*; import dev.spn.api.plugin.*;
      import dev.spn.api.service.*; import java.util.*;
      """;

  private Jars() {}

  /** A solver in the default package that bids 1, and answers each measure with an expression. */
  static String solver(String className, String name, String value, String members) {
    return IMPORTS
        + """
        public class %s implements Solver {
          public String name() { return "%s"; }
          public String description() { return "for a test"; }
          public Offer assess(Net net, Measure measure, Context context) { return new Offer.Bid(1); }
          public Solution solve(Net net, List<Measure> measures, Context context) {
            return Solution.of(measures.stream().map(m -> new Answer.Single(Estimate.exact(%s))).toList());
          }
          %s
        }
        """
            .formatted(className, name, value, members);
  }

  /** Compiles classes, given by their full names, into a new folder. */
  static Path compile(Path scratch, Map<String, String> sources) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "classes");
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path")));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      Path file = folder.resolve(source.getKey().replaceFirst(".*\\.", "") + ".java");
      arguments.add(Files.writeString(file, source.getValue()).toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(new String[0])))
        .isZero();
    return folder;
  }

  /** Packs some of a folder's classes, with a list of solvers unless that is empty. */
  static Path pack(Path jar, Path classes, String solvers, String... classNames)
      throws IOException {
    Files.createDirectories(jar.getParent());
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (String name : classNames) {
        String file = name.replace('.', '/') + ".class";
        out.putNextEntry(new JarEntry(file));
        Files.copy(classes.resolve(file), out);
      }
      if (!solvers.isEmpty()) {
        out.putNextEntry(new JarEntry("META-INF/services/" + Solver.class.getName()));
        out.write(solvers.getBytes(StandardCharsets.UTF_8));
      }
    }
    return jar;
  }
}
