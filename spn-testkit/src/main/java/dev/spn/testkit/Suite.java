package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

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
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.opentest4j.TestAbortedException;

/** The JUnit tests of one plugin's contract. They start with those that every plugin must pass. */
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

  /** A build tool may show a dynamic test by its number alone, so the messages repeat its name. */
  void add(String name, Executable check) {
    tests.add(DynamicTest.dynamicTest(name, () -> about(name, check)));
  }

  /** Adds a check on a question, whose messages give its net. */
  void add(ClosedFormCase question, Executable check) {
    tests.add(DynamicTest.dynamicTest(question.title(), () -> about(question, check)));
  }

  /** Does a check, and has its failure or its skip say what it is about. */
  static void about(String subject, Executable check) throws Throwable {
    explain(check, reason -> subject + ": " + reason);
  }

  /** The same, with the question's net. */
  static void about(ClosedFormCase question, Executable check) throws Throwable {
    explain(
        check,
        reason -> question.title() + ": " + reason + "\nin the net\n" + question.text().indent(2));
  }

  private static void explain(Executable check, UnaryOperator<String> message) throws Throwable {
    try {
      check.execute();
    } catch (TestAbortedException e) {
      throw new TestAbortedException(message.apply(String.valueOf(e.getMessage())), e);
    } catch (AssertionError | ModelException | AnalysisException e) {
      fail(message.apply(String.valueOf(e.getMessage())), e);
    } catch (RuntimeException e) {
      fail(message.apply(e.toString()), e);
    }
  }

  Stream<DynamicTest> tests() {
    return tests.stream();
  }

  /** A formula's value, by whichever solver takes it. */
  Estimate solve(Model model, String formula) {
    Model asking = model.withMeasure("m", spn.formula(Source.of("the measure", formula))).only("m");
    return spn.solve(asking, ClosedFormCase.options().build()).get("m");
  }

  /**
   * Does work that the plugin may refuse with a model or analysis error, and fails on any other
   * fault.
   *
   * @param refusal takes the reason
   */
  static <T> Optional<T> unlessRefused(Supplier<T> work, Consumer<String> refusal) {
    try {
      return Optional.of(work.get());
    } catch (ModelException | AnalysisException e) {
      if (e instanceof AnalysisException failure
          && failure.reason() == AnalysisException.Reason.PLUGIN_FAILED) {
        throw e;
      }
      refusal.accept(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  /** Skips the check of a net that the plugin refuses. */
  static void skip(String reason) {
    abort("it does not take this: " + reason);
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
