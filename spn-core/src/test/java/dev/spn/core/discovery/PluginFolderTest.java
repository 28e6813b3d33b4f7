package dev.spn.core.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginFolderTest {
  private static final String MODEL = "place P = 1 measure m = steady(#P)";
  private static final String CLASHING = "com.google.inject.Guice";

  @TempDir Path scratch;
  @TempDir Path plugins;

  private void addSolver(String jar, String className, String name, String value, String members)
      throws IOException {
    Path classes =
        Jars.compile(scratch, Map.of(className, Jars.solver(className, name, value, members)));
    Jars.pack(plugins.resolve(jar), classes, className, className);
  }

  private Spn load() {
    return Spn.builder().pluginFolder(plugins).build();
  }

  private static Results solve(Spn spn, String solver) {
    return spn.solve(spn.parse(MODEL), Options.builder().solver(solver).build());
  }

  @Test
  void eachFaultIsReportedWithItsJarAndTheRestWork() throws IOException {
    addSolver("a good.jar", "Good", "good", "7", "");
    addSolver("b-twin.jar", "Twin", "good", "8", "");
    addSolver(
        "c-ctor.jar", "Ctor", "ctor", "9", "public Ctor() { throw new Error(\"no licence\"); }");
    addSolver("d-static.jar", "Static", "static", "X", "static int X = Integer.parseInt(\"x\");");
    addSolver("e-auto.jar", "Auto", "auto", "9", "");
    Jars.pack(plugins.resolve("f-absent.jar"), scratch, "Absent");
    Jars.pack(plugins.resolve("g-syntax.jar"), scratch, "two words");
    Files.writeString(plugins.resolve("h-torn.jar"), "no zip");

    Spn spn = load();

    assertThat(spn.plugins().names(Solver.class)).containsExactly("good");
    assertThat(spn.plugins().origin(spn.plugins().all(Solver.class).get(0)))
        .isEqualTo("a good.jar");
    assertThat(spn.plugins().faults())
        .hasSize(7)
        .anyMatch(fault -> fault.matches(".*b-twin.jar.*taken by the solver from a good.jar"))
        .anyMatch(fault -> fault.matches(".*c-ctor.jar.*no licence"))
        .anyMatch(fault -> fault.matches(".*d-static.jar.*NumberFormatException.*"))
        .anyMatch(fault -> fault.matches(".*e-auto.jar.*auto.*"))
        .anyMatch(fault -> fault.matches(".*f-absent.jar.*Absent not found"))
        .anyMatch(fault -> fault.matches(".*g-syntax.jar.*syntax"))
        .anyMatch(fault -> fault.startsWith("h-torn.jar"));
    assertThat(solve(spn, "auto").get("m").value()).isEqualTo(7);
    assertThat(solve(spn, "auto").warnings()).isEqualTo(spn.plugins().faults());
  }

  @ParameterizedTest
  @CsvSource({
    "Double.NaN, NaN",
    "List.<Double>of().get(0), IndexOutOfBounds",
    "deep(), StackOverflowError",
    "(new double[Integer.MAX_VALUE])[0], OutOfMemoryError",
    "quit(), CancellationException"
  })
  void aSolverThatFailsIsPassedOverUnlessItIsNamed(String value, String cause) throws IOException {
    addSolver(
        "a-bad.jar",
        "Bad",
        "bad",
        value,
        "static double deep() { return 1 + deep(); } static double quit() { throw new"
            + " java.util.concurrent.CancellationException(); }");
    addSolver("b-good.jar", "Good", "good", "7", "");
    Spn spn = load();

    Results results = solve(spn, "auto");

    assertThat(results.solvers()).containsEntry("m", "good");
    assertThat(results.warnings())
        .singleElement()
        .asString()
        .contains("\"bad\" from a-bad.jar", cause);
    assertThatThrownBy(() -> solve(spn, "bad"))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContainingAll("a-bad.jar", cause);
  }

  @Test
  void eachPluginHasItsOwnVersionOfALibraryThatWeUseToo() throws IOException {
    for (int version = 1; version <= 3; version++) {
      String name = "V" + version;
      Path classes =
          Jars.compile(
              scratch,
              Map.of(
                  name,
                  Jars.solver(name, name, CLASHING + ".version()", ""),
                  CLASHING,
                  "package com.google.inject; public class Guice { public static int version() {"
                      + " return "
                      + version
                      + "; } }"));
      Path folder = version == 1 ? plugins : plugins.resolve(name);
      Jars.pack(folder.resolve(name + ".jar"), classes, name, name);
      if (version < 3) {
        Jars.pack(folder.resolve("library.jar"), classes, "", CLASHING);
      }
    }
    Spn spn = load();

    assertThat(solve(spn, "V1").get("m").value()).isEqualTo(1);
    assertThat(solve(spn, "V2").get("m").value()).isEqualTo(2);
    assertThatThrownBy(() -> solve(spn, "V3"))
        .hasMessageContainingAll("V3.jar", "needs the class " + CLASHING);
  }

  @Test
  void aPluginIsMadeAndRunUnderItsOwnContextClassLoader() throws IOException {
    String own =
        "(Thread.currentThread().getContextClassLoader() == getClass().getClassLoader() ? 1 : 0)";
    addSolver("own.jar", "Own", "own", "made + " + own, "int made = " + own + ";");
    ClassLoader before = Thread.currentThread().getContextClassLoader();

    assertThat(solve(load(), "own").get("m").value()).isEqualTo(2);
    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(before);
  }

  @Test
  void anotherBuildOfAPluginHasAnotherFingerprint() throws IOException {
    addSolver("a/one.jar", "One", "one", "7", "");
    addSolver("c/one.jar", "One", "one", "8", "");
    Files.copy(
        plugins.resolve("a/one.jar"),
        Files.createDirectory(plugins.resolve("b")).resolve("copy.jar"));

    assertThat(fingerprint("a")).isEqualTo(fingerprint("b")).isNotEqualTo(fingerprint("c"));
  }

  private Set<String> fingerprint(String folder) {
    return new PluginRegistry(
            getClass().getClassLoader(), List.of(plugins.resolve(folder)), List.of())
        .fingerprint();
  }

  @Test
  void aFlatteningThatThrowsAndARateThatIsNoNumberNameTheirPlugin() {
    Importer importer = mock(Importer.class);
    when(importer.name()).thenReturn("own");
    when(importer.description()).thenReturn("for a test");
    when(importer.read(any(), any()))
        .thenReturn(
            Model.of(
                "m",
                List.of(),
                List.of(),
                model -> {
                  throw new IllegalStateException("torn");
                }));
    Distribution distribution = mock(Distribution.class);
    when(distribution.name()).thenReturn("odd");
    when(distribution.description()).thenReturn("for a test");
    when(distribution.rate(any())).thenReturn(Optional.of(new Expression.Constant(Double.NaN)));

    assertThatThrownBy(PluginGuard.around(Importer.class, importer).read(null, null)::net)
        .isInstanceOf(AnalysisException.class)
        .hasMessageContainingAll("the importer \"own\" from", "torn");
    assertThatThrownBy(() -> PluginGuard.around(Distribution.class, distribution).rate(List.of()))
        .hasMessageContainingAll("the distribution \"odd\" from", "a rate of NaN");
  }

  @Test
  void aFaultyJarOnTheClassPathIsNamedToo() throws IOException {
    addSolver("good.jar", "Good", "good", "7", "");
    Jars.pack(plugins.resolve("absent.jar"), scratch, "Absent");
    URL[] jars = {
      plugins.resolve("absent.jar").toUri().toURL(), plugins.resolve("good.jar").toUri().toURL()
    };

    try (URLClassLoader loader = new URLClassLoader(jars, getClass().getClassLoader())) {
      PluginRegistry registry = new PluginRegistry(loader, List.of(), List.of());

      assertThat(registry.names(Solver.class)).containsExactly("good");
      assertThat(registry.faults()).singleElement().asString().contains("from absent.jar is");
    }
  }

  @Test
  void aMissingFolderAndAJarThatListsNothingAreNamed() throws IOException {
    Jars.pack(plugins.resolve("plain.jar"), scratch, "");

    assertThat(load().plugins().faults())
        .singleElement()
        .asString()
        .contains("plain.jar", "META-INF/services");
    assertThatThrownBy(() -> Spn.builder().pluginFolder(plugins.resolve("gone")).build())
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("gone: no such folder");
  }
}
