package dev.spn.cli.output;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.Findings;
import dev.spn.api.source.Names;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The smallest cut sets, and the events from the most critical. */
public final class CutSetsView implements View {
  private static final List<String> COLUMNS =
      List.of("probability", "birnbaum", "criticality", "fussellVesely", "raw", "rrw");

  private final Findings findings;
  private final Map<String, Object> facts;

  /** For the findings of {@code cutsets}. */
  public CutSetsView(Findings findings) {
    this.findings = findings;
    facts = findings.facts();
  }

  @Override
  public Map<String, Object> json() {
    return new FindingsView(findings).json();
  }

  @Override
  public List<List<Object>> csv() {
    List<List<Object>> rows = new ArrayList<>(new FindingsView(findings).csv());
    rows.removeIf(row -> row.get(0).equals("cutSets"));
    List<String> sets = cutSets();
    IntStream.range(0, sets.size()).forEach(i -> rows.add(List.of("cutSets." + i, sets.get(i))));
    return rows;
  }

  @Override
  public String table() {
    BigInteger count = new BigInteger(String.valueOf(facts.get("count")));
    List<String> sets = cutSets();
    StringBuilder text = new StringBuilder(Table.title(findings.name(), findings.parameters()));
    text.append(
            String.format(
                Locale.ROOT,
                ": %,d minimal cut set%s",
                count,
                count.equals(BigInteger.ONE) ? "" : "s"))
        .append(
            facts.containsKey("maxOrder") ? " of order " + facts.get("maxOrder") + " or less" : "")
        .append(
            facts.get("probability") instanceof Double chance
                ? ", probability " + brief(chance)
                : "")
        .append(facts.get("time") instanceof Double time ? " at time " + Digits.brief(time) : "")
        .append(sets.isEmpty() ? "\n" : "\n\n");
    sets.forEach(set -> text.append(Table.printable("{" + set + "}")).append('\n'));
    if (count.compareTo(BigInteger.valueOf(sets.size())) > 0) {
      text.append("... and more; --max-sets lists them\n");
    }
    return text
        + (facts.get("importance") instanceof Map<?, ?> events ? "\n" + importance(events) : "");
  }

  private Table importance(Map<?, ?> events) {
    Map<?, ?> impacts = facts.get("impact") instanceof Map<?, ?> known ? known : Map.of();
    Table table = new Table();
    table.add(
        "event",
        "probability",
        "Birnbaum",
        "criticality",
        "Fussell-Vesely",
        "RAW",
        "RRW",
        impacts.isEmpty() ? "" : "impact");
    List<Map.Entry<?, ?>> ranked = new ArrayList<>(events.entrySet());
    ranked.sort(
        Comparator.comparingDouble(
            event -> -Double.parseDouble(cell(event.getValue(), "criticality"))));
    for (Map.Entry<?, ?> event : ranked) {
      List<String> row = new ArrayList<>(List.of(String.valueOf(event.getKey())));
      COLUMNS.forEach(column -> row.add(cell(event.getValue(), column)));
      row.add(impacts.isEmpty() ? "" : String.valueOf(impacts.get(event.getKey())));
      table.add(row.toArray(new String[0]));
    }
    return table;
  }

  private static String cell(Object row, String column) {
    return ((Map<?, ?>) row).get(column) instanceof Double value ? brief(value) : "";
  }

  private static String brief(double value) {
    return Digits.of(Estimate.exact(value), 1e-5).value();
  }

  private List<String> cutSets() {
    return ((List<?>) Objects.requireNonNull(facts.get("cutSets")))
        .stream()
            .map(
                set ->
                    ((List<?>) set)
                        .stream()
                            .map(event -> Names.spell(String.valueOf(event)))
                            .collect(Collectors.joining(", ")))
            .toList();
  }

  @Override
  public List<String> warnings() {
    return findings.warnings();
  }
}
