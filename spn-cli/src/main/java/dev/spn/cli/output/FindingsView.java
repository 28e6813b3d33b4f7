package dev.spn.cli.output;

import dev.spn.api.result.Findings;
import dev.spn.api.text.Phrases;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The findings of any analysis. */
public final class FindingsView implements View {
  /**
   * The JSON members that the command itself writes. An analysis's facts of these names are moved
   * aside.
   */
  private static final Set<String> RESERVED_KEYS = Set.of("seconds", "warnings");

  private final Findings findings;
  private final Map<?, ?> shown;

  /** Shows each fact on a line of its own. */
  public FindingsView(Findings findings) {
    this(findings, findings.facts());
  }

  private FindingsView(Findings findings, Map<?, ?> shown) {
    this.findings = findings;
    this.shown = shown;
  }

  /** For a command that is named after its one group of facts, which its table need not repeat. */
  public static FindingsView ofGroup(Findings findings, String name) {
    return new FindingsView(
        findings, findings.facts().get(name) instanceof Map<?, ?> group ? group : findings.facts());
  }

  @Override
  public Map<String, Object> json() {
    Map<String, Object> members = ResultsView.header(findings.name(), findings.parameters());
    members.putAll(findings.facts());
    members.put("seconds", findings.seconds());
    Map<String, Object> displaced = new LinkedHashMap<>(findings.facts());
    displaced.keySet().retainAll(RESERVED_KEYS);
    if (!displaced.isEmpty()) {
      String key = "facts";
      while (members.containsKey(key)) {
        key = "_" + key;
      }
      members.put(key, displaced);
    }
    return members;
  }

  @Override
  public List<List<Object>> csv() {
    List<List<Object>> rows = new ArrayList<>(List.of(List.of("name", "value")));
    forEachFact("", findings.facts(), (path, value) -> rows.add(List.of(path, value)), path -> {});
    return rows;
  }

  @Override
  public String table() {

    Table table = new Table();
    forEachFact(
        "",
        shown,
        (path, value) ->
            table.add(path, value instanceof Long count ? Phrases.count(count) : value.toString()),
        path -> table.add(path, "none"));
    return Table.title(findings.name(), findings.parameters()) + "\n\n" + table;
  }

  private static void forEachFact(
      String prefix,
      Map<?, ?> facts,
      BiConsumer<String, Object> visitor,
      Consumer<String> ifEmpty) {
    facts.forEach(
        (name, value) -> {
          if (value.equals(Map.of()) || value.equals(List.of())) {
            ifEmpty.accept(prefix + name);
          } else if (value instanceof Map<?, ?> group) {
            forEachFact(prefix + name + ".", group, visitor, ifEmpty);
          } else if (value instanceof List<?> items) {
            Map<Integer, Object> numbered = new LinkedHashMap<>();
            items.forEach(item -> numbered.put(numbered.size() + 1, item));
            forEachFact(prefix + name + ".", numbered, visitor, ifEmpty);
          } else {
            visitor.accept(prefix + name, value);
          }
        });
  }

  @Override
  public List<String> warnings() {
    return findings.warnings();
  }
}
