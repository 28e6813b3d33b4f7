package dev.spn.testkit;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Every plugin of ours passes the suite of its kind; one that has no data here fails. */
class OurPluginsTest {
  private static final Plugins OURS = Spn.load().plugins();
  private static final Path EXAMPLES = Path.of(System.getProperty("examples"));

  private static <P extends Plugin> Stream<DynamicContainer> each(
      Class<P> kind, Function<P, Stream<DynamicTest>> suite) {
    return OURS.all(kind).stream()
        .map(plugin -> DynamicContainer.dynamicContainer(plugin.name(), suite.apply(plugin)));
  }

  @TestFactory
  Stream<DynamicContainer> solvers() {
    // A queue of three jobs is far from its fluid limit: 0.5 jobs against 0.73.
    return each(
        Solver.class,
        solver ->
            new SolverContract(solver, solver.name().equals("fluid") ? 0.4 : 0.05) {}.contract());
  }

  @TestFactory
  Stream<DynamicContainer> distributions() {
    // The mean, and then the arguments.
    Map<String, double[]> data =
        Map.of(
            "exp", new double[] {0.5, 2},
            "det", new double[] {3, 3},
            "uniform", new double[] {2, 1, 3},
            "normal", new double[] {Math.sqrt(2 / Math.PI), 0, 1},
            "weibull", new double[] {6, 0.5, 3},
            "lognormal", new double[] {Math.exp(0.125), 0, 0.5},
            "erlang", new double[] {1.5, 3, 2},
            "gamma", new double[] {5, 2.5, 2},
            "empirical", new double[] {3, 1, 2, 6},
            "expolynomial", new double[] {2.0 / 3, 0, 1, 2, 1, 0});
    return each(
        Distribution.class,
        distribution -> {
          double[] row = data.get(distribution.name());
          return new DistributionContract(
              distribution, row[0], Arrays.copyOfRange(row, 1, row.length)) {}.contract();
        });
  }

  @TestFactory
  Stream<DynamicContainer> policies() {
    Map<String, Integer> left = Map.of("prd", 10, "prs", 6, "pri", 10, "resample", 10);
    return each(
        FiringPolicy.class,
        policy -> new FiringPolicyContract(policy, left.get(policy.name())) {}.contract());
  }

  @TestFactory
  Stream<DynamicContainer> importers() {
    Map<String, Path> pumps =
        Map.of(
            "spn",
            sample("pumps.spn"),
            "pnml",
            EXAMPLES.resolve("formats/pumps-prom.pnml"),
            "greatspn",
            EXAMPLES.resolve("formats/pumps.PNPRO"),
            "greatspn-net",
            EXAMPLES.resolve("formats/pumps.net"),
            "timenet",
            EXAMPLES.resolve("formats/pumps-timenet.xml"),
            "oris",
            EXAMPLES.resolve("formats/pumps.xpn"));
    return each(
        Importer.class,
        importer ->
            switch (importer.name()) {
              case "rbd" ->
                  new ImporterContract(
                      importer, sample("pair.rbd"), "steady(up(S))", 15.0 / 16) {}.contract();
              case "prism" ->
                  new ImporterContract(
                      importer,
                      EXAMPLES.resolve("formats/pumps.prism"),
                      "steady(up1 + up2 > 0)",
                      60.0 / 61) {}.contract();
              case "open-psa" -> new ImporterContract(importer, sample("pair.opsa")) {}.contract();
              default ->
                  new ImporterContract(
                      importer,
                      pumps.get(importer.name()),
                      "steady(#Up > 0)",
                      40.0 / 41) {}.contract();
            });
  }

  @TestFactory
  Stream<DynamicContainer> exporters() {
    Path[] diagram = {EXAMPLES.resolve("plant.rbd")};
    return each(
        Exporter.class,
        exporter ->
            new ExporterContract(
                exporter,
                Set.of("open-psa", "cspn").contains(exporter.name())
                    ? diagram
                    : new Path[0]) {}.contract());
  }

  @TestFactory
  Stream<DynamicContainer> analyses() {
    Map<String, Map<String, ?>> facts =
        Map.of(
            "states",
                Map.of(
                    "states",
                    Map.of("tangible", 4L, "vanishing", 0L, "edges", 8L, "deadlocks", 0L)),
            "check", Map.of("bounded", true, "live", true, "deadlocks", 0L),
            "cutsets", Map.of("cutSets", List.of(List.of("A", "B"))));
    return each(
        Analysis.class,
        analysis ->
            new AnalysisContract(
                analysis, sample("pair.rbd"), facts.get(analysis.name())) {}.contract());
  }

  private static Path sample(String name) {
    return Path.of("src/test/resources", name);
  }
}
