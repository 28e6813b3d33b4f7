package dev.spn.api.text;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.source.Names;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Words the findings of the analysis {@code cutsets}, for the terminal and the report. */
public final class CutSetSummary {
  private static final List<String> COLUMNS =
      List.of("probability", "birnbaum", "criticality", "fussellVesely", "raw", "rrw");

  private final Map<String, Object> facts;
  private final BigInteger count;

  /** Takes the facts as the analysis returns them. */
  public CutSetSummary(Map<String, Object> facts) {
    this.facts = facts;
    count = new BigInteger(String.valueOf(facts.get("count")));
  }

  /** How many sets there are, and how likely the top event is. */
  public String headline() {
    return String.format(
            Locale.ROOT, "%,d minimal cut set%s", count, count.equals(BigInteger.ONE) ? "" : "s")
        + (facts.containsKey("maxOrder") ? " of order " + facts.get("maxOrder") + " or less" : "")
        + (facts.get("probability") instanceof Double chance
            ? ", probability " + brief(chance)
            : "")
        + (facts.get("time") instanceof Double time ? " at time " + Digits.brief(time) : "");
  }

  /** Whether there are more sets than were listed. */
  public boolean hasMore() {
    return count.compareTo(BigInteger.valueOf(cutSets().size())) > 0;
  }

  /** A header, and a row for each event from the most critical; nothing without probabilities. */
  public List<List<String>> importance() {
    if (!(facts.get("importance") instanceof Map<?, ?> events)) {
      return List.of();
    }
    Map<?, ?> impacts = facts.get("impact") instanceof Map<?, ?> known ? known : Map.of();
    List<String> header =
        List.of(
            "event",
            "probability",
            "Birnbaum",
            "criticality",
            "Fussell-Vesely",
            "RAW",
            "RRW",
            "impact");
    int columns = header.size() - (impacts.isEmpty() ? 1 : 0);
    List<List<String>> rows = new ArrayList<>(List.of(header.subList(0, columns)));
    List<Map.Entry<?, ?>> ranked = new ArrayList<>(events.entrySet());
    ranked.sort(
        Comparator.comparingDouble(
            event -> -Double.parseDouble(cell(event.getValue(), "criticality"))));
    for (Map.Entry<?, ?> event : ranked) {
      List<String> row = new ArrayList<>(List.of(String.valueOf(event.getKey())));
      COLUMNS.forEach(column -> row.add(cell(event.getValue(), column)));
      row.add(String.valueOf(impacts.get(event.getKey())));
      rows.add(row.subList(0, columns));
    }
    return rows;
  }

  private static String cell(Object row, String column) {
    return ((Map<?, ?>) row).get(column) instanceof Double value ? brief(value) : "";
  }

  private static String brief(double value) {
    return Digits.of(Estimate.exact(value), 1e-5).value();
  }

  /** The sets that were listed, each as the names of its events. */
  public List<String> cutSets() {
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
}
