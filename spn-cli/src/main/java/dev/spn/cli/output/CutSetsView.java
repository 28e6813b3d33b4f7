package dev.spn.cli.output;

import dev.spn.api.result.Findings;
import dev.spn.api.text.CutSetSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Shows the smallest cut sets, and the events in order of falling criticality. */
public final class CutSetsView implements View {
  private final Findings findings;
  private final CutSetSummary summary;

  /** For the findings of {@code cutsets}. */
  public CutSetsView(Findings findings) {
    this.findings = findings;
    summary = new CutSetSummary(findings.facts());
  }

  @Override
  public Map<String, Object> json() {
    return new FindingsView(findings).json();
  }

  @Override
  public List<List<Object>> csv() {
    List<List<Object>> rows = new ArrayList<>(new FindingsView(findings).csv());
    rows.removeIf(row -> row.get(0).equals("cutSets"));
    List<String> sets = summary.cutSets();
    IntStream.range(0, sets.size()).forEach(i -> rows.add(List.of("cutSets." + i, sets.get(i))));
    return rows;
  }

  @Override
  public String table() {
    List<String> sets = summary.cutSets();
    StringBuilder text = new StringBuilder(Table.title(findings.name(), findings.parameters()));
    text.append(": ").append(summary.headline()).append(sets.isEmpty() ? "\n" : "\n\n");
    sets.forEach(set -> text.append(Table.printable("{" + set + "}")).append('\n'));
    if (summary.hasMore()) {
      text.append("... and more; --max-sets lists them\n");
    }
    List<List<String>> importance = summary.importance();
    return text + (importance.isEmpty() ? "" : "\n" + Table.of(importance));
  }

  @Override
  public List<String> warnings() {
    return findings.warnings();
  }
}
