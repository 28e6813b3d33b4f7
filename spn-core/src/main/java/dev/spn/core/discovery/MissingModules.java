package dev.spn.core.discovery;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import java.util.List;
import java.util.Optional;

/** Lists the plugins of the optional modules, so that an error can say which artifact to add. */
public final class MissingModules {
  /** The names of a module's plugins of one kind, and then the extensions of their files. */
  private record ModulePlugins(String artifact, Class<? extends Plugin> kind, List<String> words) {
    ModulePlugins(String artifact, Class<? extends Plugin> kind, String words) {
      this(artifact, kind, List.of(words.split(" ")));
    }
  }

  private static final List<ModulePlugins> MODULES =
      List.of(
          new ModulePlugins(
              "spn-solvers",
              Solver.class,
              "gth levels iterative lu uniformization chebyshev squaring implicit laplace mrgp"
                  + " statistics fluid"),
          new ModulePlugins("spn-solvers", Analysis.class, "states check"),
          new ModulePlugins("spn-sim", Solver.class, "simulation rare-event"),
          new ModulePlugins("spn-cpn", Analysis.class, "cutsets"),
          new ModulePlugins("spn-cpn", Importer.class, "rbd open-psa opsa xml"),
          new ModulePlugins("spn-cpn", Exporter.class, "cspn open-psa opsa xml"),
          new ModulePlugins("spn-io-pnml", Importer.class, "pnml xml"),
          new ModulePlugins("spn-io-pnml", Exporter.class, "pnml"),
          new ModulePlugins(
              "spn-io-tools",
              Importer.class,
              "greatspn greatspn-net timenet oris prism pnpro net def xpn xml sm"),
          new ModulePlugins(
              "spn-io-tools", Exporter.class, "greatspn prism dot matrix-market pnpro sm gv mtx"),
          new ModulePlugins("spn-report", Exporter.class, "svg"));

  private MissingModules() {}

  /** What to add, if this name or extension belongs to modules that are not loaded. */
  public static Optional<String> advice(
      Plugins plugins, Class<? extends Plugin> kind, String word) {
    List<String> artifacts =
        MODULES.stream()
            .filter(entry -> entry.kind().equals(kind) && entry.words().contains(word))
            .filter(entry -> plugins.find(kind, entry.words().get(0)).isEmpty())
            .map(entry -> "dev.spn:" + entry.artifact())
            .toList();
    return artifacts.isEmpty()
        ? Optional.empty()
        : Optional.of("add " + String.join(" or ", artifacts) + " to the dependencies");
  }
}
