package dev.spn.core.discovery;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import java.util.List;
import java.util.Optional;

/** Knows what our optional modules hold, only in order to say which one to add. */
public final class MissingModules {
  /** The names of a module's plugins of one kind, and then the extensions of their files. */
  private record Holding(String artifact, Class<? extends Plugin> kind, List<String> words) {
    Holding(String artifact, Class<? extends Plugin> kind, String words) {
      this(artifact, kind, List.of(words.split(" ")));
    }
  }

  private static final List<Holding> HOLDINGS =
      List.of(
          new Holding(
              "spn-solvers",
              Solver.class,
              "gth levels iterative lu uniformization squaring implicit laplace mrgp fluid"),
          new Holding("spn-solvers", Analysis.class, "states check"),
          new Holding("spn-sim", Solver.class, "simulation rare-event"),
          new Holding("spn-cpn", Analysis.class, "cutsets"),
          new Holding("spn-cpn", Importer.class, "rbd open-psa opsa xml"),
          new Holding("spn-cpn", Exporter.class, "cspn open-psa opsa xml"),
          new Holding("spn-io-pnml", Importer.class, "pnml xml"),
          new Holding("spn-io-pnml", Exporter.class, "pnml"),
          new Holding(
              "spn-io-tools",
              Importer.class,
              "greatspn greatspn-net timenet oris pnpro net def xpn xml"),
          new Holding(
              "spn-io-tools", Exporter.class, "greatspn prism dot matrix-market pnpro sm gv mtx"),
          new Holding("spn-report", Exporter.class, "svg"));

  private MissingModules() {}

  /** What to add, if this name or extension belongs to modules that are not loaded. */
  public static Optional<String> advice(
      Plugins plugins, Class<? extends Plugin> kind, String word) {
    List<String> artifacts =
        HOLDINGS.stream()
            .filter(holding -> holding.kind().equals(kind) && holding.words().contains(word))
            .filter(holding -> plugins.find(kind, holding.words().get(0)).isEmpty())
            .map(holding -> "dev.spn:" + holding.artifact())
            .toList();
    return artifacts.isEmpty()
        ? Optional.empty()
        : Optional.of("add " + String.join(" or ", artifacts) + " to the dependencies");
  }
}
