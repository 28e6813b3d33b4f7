package dev.spn.cli.output;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** What is loaded, and from which jar. */
public final class PluginsView implements View {
  private final Map<String, List<? extends Plugin>> byKind = new LinkedHashMap<>();

  private final Plugins registry;

  /** Loads every kind of plugin. */
  public PluginsView(Plugins plugins) {
    this.registry = plugins;
    byKind.put("solvers", plugins.all(Solver.class));
    byKind.put("analyses", plugins.all(Analysis.class));
    byKind.put("distributions", plugins.all(Distribution.class));
    byKind.put("policies", plugins.all(FiringPolicy.class));
    byKind.put("importers", plugins.all(Importer.class));
    byKind.put("exporters", plugins.all(Exporter.class));
  }

  @Override
  public Map<String, Object> json() {
    Map<String, Object> members = new LinkedHashMap<>();
    byKind.forEach((kind, plugins) -> members.put(kind, plugins.stream().map(this::json).toList()));
    return members;
  }

  private Map<String, Object> json(Plugin plugin) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("name", plugin.name());
    members.put("description", plugin.description());
    members.put("jar", registry.origin(plugin));
    members.put("options", new TreeMap<>(plugin.options()));
    return members;
  }

  @Override
  public List<List<Object>> csv() {
    List<List<Object>> rows =
        new ArrayList<>(List.of(List.of("kind", "name", "jar", "description")));
    byKind.forEach(
        (kind, plugins) ->
            plugins.forEach(
                plugin ->
                    rows.add(
                        List.of(
                            kind, plugin.name(), registry.origin(plugin), plugin.description()))));
    return rows;
  }

  @Override
  public String table() {
    StringJoiner sections = new StringJoiner("\n");
    byKind.forEach(
        (kind, plugins) -> {
          Map<String, Table> byJar = new LinkedHashMap<>();
          plugins.forEach(
              plugin ->
                  addRows(
                      plugin, byJar.computeIfAbsent(registry.origin(plugin), jar -> new Table())));
          byJar.forEach((jar, table) -> sections.add(kind + " from " + jar + "\n" + table));
        });
    return sections.toString();
  }

  private static void addRows(Plugin plugin, Table table) {
    String arguments =
        plugin instanceof Distribution distribution
            ? "(" + String.join(", ", distribution.parameters()) + ")"
            : "";
    table.add("  " + plugin.name() + arguments, plugin.description());
    new TreeMap<>(plugin.options())
        .forEach((key, help) -> table.add("", "-O " + key + ": " + help));
  }

  @Override
  public List<String> warnings() {
    return registry.faults();
  }
}
