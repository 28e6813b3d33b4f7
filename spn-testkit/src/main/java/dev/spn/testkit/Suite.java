package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** The checks of one plugin, which start with those that all plugins must pass. */
final class Suite {
  final Spn spn;
  private final List<DynamicTest> tests = new ArrayList<>();

  <P extends Plugin> Suite(Class<P> kind, P plugin) {
    spn = Spn.load(plugin);
    add(
        "it describes itself, and each option, in one line",
        () -> {
          assertTrue(plugin.name().matches("\\S+"), "the name must be one word");
          assertTrue(plugin.description().matches(".+"), "the description must be one line");
          plugin
              .options()
              .forEach(
                  (key, help) -> assertTrue(key.matches("[^\\s=]+") && help.matches(".+"), key));
        });
    add(
        "ServiceLoader finds it, under a name of its own",
        () -> {
          Plugins found = Spn.load().plugins();
          assertEquals(
              Optional.of(plugin.description()),
              found.find(kind, plugin.name()).map(Plugin::description),
              "list it in META-INF/services/"
                  + kind.getName()
                  + "; the faults are "
                  + found.faults());
        });
  }

  void add(String name, Executable check) {
    tests.add(DynamicTest.dynamicTest(name, check));
  }

  Stream<DynamicTest> tests() {
    return tests.stream();
  }

  /** A formula's value, by whichever solver takes it. */
  Estimate solve(Model model, String formula) {
    Model asking = model.withMeasure("m", spn.formula(Source.of("the measure", formula))).only("m");
    return spn.solve(asking, Known.options().build()).get("m");
  }

  /** Does work that may be refused in good order, and fails if the plugin breaks down instead. */
  static <T> Optional<T> unlessRefused(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (ModelException e) {
      return Optional.empty();
    } catch (AnalysisException e) {
      assertNotEquals(AnalysisException.Reason.PLUGIN_FAILED, e.reason(), e.problem());
      return Optional.empty();
    }
  }

  /** Does work in a new folder, and removes that. */
  static void inFolder(ThrowingConsumer<Path> work) throws Throwable {
    Path folder = Files.createTempDirectory("spn-testkit");
    try {
      work.accept(folder);
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }
}
