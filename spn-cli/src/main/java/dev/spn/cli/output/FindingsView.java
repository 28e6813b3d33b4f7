package dev.spn.cli.output;

import dev.spn.api.result.Findings;
import dev.spn.api.text.Phrases;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** The findings of any analysis. */
public final class FindingsView implements View {
  private final Findings findings;

  /** Shows each fact on a line of its own. */
  public FindingsView(Findings findings) {
    this.findings = findings;
  }

  @Override
  public Map<String, Object> json() {
    Map<String, Object> members = ResultsView.header(findings.name(), findings.parameters());
    members.putAll(findings.facts());
    members.put("seconds", findings.seconds());
    return members;
  }

  @Override
  public List<List<Object>> csv() {
    List<List<Object>> rows = new ArrayList<>(List.of(List.of("name", "value")));
    forEachFact("", findings.facts(), (path, value) -> rows.add(List.of(path, value)));
    return rows;
  }

  @Override
  public String table() {
    // A single group of facts needs no heading on every line.
    Map<?, ?> facts = findings.facts();
    if (facts.size() == 1 && facts.values().iterator().next() instanceof Map<?, ?> group) {
      facts = group;
    }
    Table table = new Table();
    forEachFact(
        "",
        facts,
        (path, value) ->
            table.add(path, value instanceof Long count ? Phrases.count(count) : value.toString()));
    return Table.title(findings.name(), findings.parameters()) + "\n\n" + table;
  }

  private static void forEachFact(
      String prefix, Map<?, ?> facts, BiConsumer<String, Object> visitor) {
    facts.forEach(
        (name, value) -> {
          if (value instanceof Map<?, ?> group) {
            forEachFact(prefix + name + ".", group, visitor);
          } else if (value instanceof List<?> items) {
            Map<Integer, Object> numbered = new LinkedHashMap<>();
            items.forEach(item -> numbered.put(numbered.size() + 1, item));
            forEachFact(prefix + name + ".", numbered, visitor);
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
