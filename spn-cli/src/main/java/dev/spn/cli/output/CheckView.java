package dev.spn.cli.output;

import dev.spn.api.result.Findings;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** What {@code check} found, in sentences for people and as plain facts for programs. */
public final class CheckView implements View {
  private static final int MOST_LINES = 40;
  private static final int MOST_FIRINGS = 100;

  private final Findings findings;
  private final FindingsView plain;
  private final Map<String, Object> facts;

  /** Shows the findings of the analysis {@code check}. */
  public CheckView(Findings findings) {
    this.findings = findings;
    plain = new FindingsView(findings);
    facts = findings.facts();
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
    Table verdicts = new Table();
    verdicts.add("bounded", answer("bounded"));
    List<?> stopping = list("nonLiveTransitions");
    verdicts.add(
        "live",
        answer("live")
            + (stopping.isEmpty()
                ? ""
                : "; these can stop for good: " + Names.some(names(stopping))));
    verdicts.add("reversible", answer("reversible"));
    verdicts.add(
        "deadlocks",
        facts.get("deadlocks") instanceof Long count
            ? count == 0 ? "none" : Table.count(count)
            : facts.containsKey("deadlockMarking") ? "at least 1" : "unknown");
    if (facts.containsKey("deadlockMarking")) {
      verdicts.add(
          "  the nearest",
          map("deadlockMarking").entrySet().stream()
              .map(each -> show(each.getKey()) + "=" + each.getValue())
              .collect(Collectors.joining(", ", "{", "}")));
      verdicts.add(
          "  after firing",
          list("shortestDeadlock").isEmpty()
              ? "nothing"
              : sequence(names(list("shortestDeadlock"))));
    }
    String dead = String.join(", ", names(list("deadTransitions")));
    verdicts.add(
        "dead transitions",
        isUnknown("deadTransitions")
            ? dead.isEmpty() ? "unknown" : dead + ", and perhaps more"
            : dead.isEmpty() ? "none" : dead);
    return Table.title(findings.name(), findings.parameters())
        + "\n\n"
        + verdicts
        + "\n"
        + bounds()
        + invariants("placeInvariants", "place invariants")
        + invariants("transitionInvariants", "transition invariants");
  }

  private static String sequence(List<String> firings) {
    int shown = Math.min(firings.size(), MOST_FIRINGS);
    return String.join(", ", firings.subList(0, shown))
        + (shown < firings.size()
            ? ", and " + Table.count(firings.size() - shown) + " more, which --format json lists"
            : "");
  }

  private String bounds() {
    List<String[]> rows = new ArrayList<>();
    map("bounds")
        .forEach(
            (place, bound) ->
                rows.add(
                    new String[] {
                      show(place), bound instanceof Long most ? Table.count(most) : "unbounded"
                    }));
    map("upperBounds")
        .forEach(
            (place, bound) ->
                rows.add(new String[] {show(place), "at most " + Table.count((Long) bound)}));
    Table table = new Table();
    table.add("place", "bound");
    rows.stream().limit(MOST_LINES).forEach(table::add);
    return table
        + more(rows.size())
        + (isUnknown("bounds") && !Boolean.TRUE.equals(facts.get("bounded"))
            ? "any place that is not listed has an unknown bound\n"
            : "");
  }

  private String invariants(String key, String title) {
    List<?> all = list(key);
    StringBuilder text =
        new StringBuilder(
            "\n"
                + title
                + ": "
                + (isUnknown(key) ? "unknown" : all.isEmpty() ? "none" : Table.count(all.size()))
                + "\n");
    for (Object each : all.subList(0, Math.min(MOST_LINES, all.size()))) {
      Map<?, ?> invariant = (Map<?, ?>) each;
      Map<?, ?> weights = (Map<?, ?>) Objects.requireNonNull(invariant.get("weights"));
      String sum =
          weights.entrySet().stream()
              .limit(MOST_LINES)
              .map(
                  term ->
                      (term.getValue().equals(1L) ? "" : term.getValue() + "*")
                          + show(term.getKey()))
              .collect(Collectors.joining(" + "));
      text.append(
          "  "
              + Table.printable(sum)
              + (weights.size() > MOST_LINES ? " + ..." : "")
              + (invariant.containsKey("tokens") ? " = " + invariant.get("tokens") : "")
              + "\n");
    }
    return text + more(all.size());
  }

  private static String more(int lines) {
    return lines > MOST_LINES
        ? "... and " + Table.count(lines - MOST_LINES) + " more, which --format json lists\n"
        : "";
  }

  private String answer(String question) {
    return facts.get(question) instanceof Boolean yes ? yes ? "yes" : "no" : "unknown";
  }

  private boolean isUnknown(String question) {
    return list("unknown").contains(question);
  }

  private List<?> list(String key) {
    return facts.get(key) instanceof List<?> items ? items : List.of();
  }

  private Map<?, ?> map(String key) {
    return facts.get(key) instanceof Map<?, ?> members ? members : Map.of();
  }

  private static List<String> names(List<?> names) {
    return names.stream().map(CheckView::show).toList();
  }

  private static String show(Object name) {
    return Names.show(name.toString());
  }
}
