package dev.spn.cli.output;

import dev.spn.api.result.Findings;
import dev.spn.api.source.Names;
import dev.spn.api.text.CheckSummary;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What {@code check} found, in sentences for people and as plain facts for programs. */
public final class CheckView implements View {
  private static final int MAX_LINES = 40;

  private final Findings findings;
  private final FindingsView plain;

  /** Shows the findings of the analysis {@code check}. */
  public CheckView(Findings findings) {
    this.findings = findings;
    plain = new FindingsView(findings);
  }

  @Override
  public Map<String, Object> json() {
    return plain.json();
  }

  @Override
  public List<List<Object>> csv() {
    return plain.csv();
  }

  @Override
  public List<String> warnings() {
    return plain.warnings();
  }

  @Override
  public String table() {
    CheckSummary summary = new CheckSummary(findings.facts());
    StringBuilder text = new StringBuilder(Table.title(findings.name(), findings.parameters()));
    text.append("\n\n").append(Table.of(summary.verdicts())).append('\n').append(bounds(summary));
    for (List<String> lines : summary.invariants()) {
      text.append('\n')
          .append(lines.stream().map(Table::printable).collect(Collectors.joining("\n  ")))
          .append('\n');
    }
    return text.toString();
  }

  private static String bounds(CheckSummary summary) {
    Map<String, String> bounds = summary.bounds();
    Table table = new Table();
    table.add("place", "bound");
    bounds.entrySet().stream()
        .limit(MAX_LINES)
        .forEach(bound -> table.add(Names.show(bound.getKey()), bound.getValue()));
    return table
        + (bounds.size() > MAX_LINES ? CheckSummary.more(bounds.size() - MAX_LINES) + "\n" : "")
        + (summary.lacksBounds() ? "any place that is not listed has an unknown bound\n" : "");
  }
}
