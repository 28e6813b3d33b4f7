package dev.spn.api.text;

import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Words the findings of the analysis {@code check}, for the terminal and the report. */
public final class CheckSummary {
  private static final int MAX_LINES = 40;
  private static final int MAX_FIRINGS = 100;

  private final Map<String, Object> facts;

  /** Takes the facts as the analysis returns them. */
  public CheckSummary(Map<String, Object> facts) {
    this.facts = facts;
  }

  /** Each question with its answer. */
  public List<List<String>> verdicts() {
    List<List<String>> verdicts = new ArrayList<>();
    verdicts.add(List.of("bounded", answer("bounded")));
    List<?> stopping = list("nonLiveTransitions");
    verdicts.add(
        List.of(
            "live",
            answer("live")
                + (stopping.isEmpty()
                    ? ""
                    : "; these can stop for good: " + Names.some(names(stopping)))));
    verdicts.add(List.of("reversible", answer("reversible")));
    verdicts.add(
        List.of(
            "deadlocks",
            facts.get("deadlocks") instanceof Long count
                ? count == 0 ? "none" : Phrases.count(count)
                : facts.containsKey("deadlockMarking") ? "at least 1" : "unknown"));
    if (facts.containsKey("deadlockMarking")) {
      verdicts.add(
          List.of(
              "  the nearest",
              map("deadlockMarking").entrySet().stream()
                  .map(each -> show(each.getKey()) + "=" + each.getValue())
                  .collect(Collectors.joining(", ", "{", "}"))));
      verdicts.add(
          List.of(
              "  after firing",
              list("shortestDeadlock").isEmpty()
                  ? "nothing"
                  : sequence(names(list("shortestDeadlock")))));
    }
    String dead = String.join(", ", names(list("deadTransitions")));
    verdicts.add(
        List.of(
            "dead transitions",
            isUnknown("deadTransitions")
                ? dead.isEmpty() ? "unknown" : dead + ", and perhaps more"
                : dead.isEmpty() ? "none" : dead));
    return verdicts;
  }

  private static String sequence(List<String> firings) {
    int shown = Math.min(firings.size(), MAX_FIRINGS);
    return String.join(", ", firings.subList(0, shown))
        + (shown < firings.size()
            ? ", and "
                + Phrases.count(firings.size() - shown)
                + " more, which `check --format json` lists"
            : "");
  }

  /** Each place whose bound is known, with that bound. */
  public Map<String, String> bounds() {
    Map<String, String> bounds = new LinkedHashMap<>();
    map("bounds")
        .forEach(
            (place, bound) ->
                bounds.put(
                    place.toString(),
                    bound instanceof Long most ? Phrases.count(most) : "unbounded"));
    map("upperBounds")
        .forEach(
            (place, bound) ->
                bounds.put(place.toString(), "at most " + Phrases.count((Long) bound)));
    return bounds;
  }

  /** Whether some place may have no bound, for all that is known. */
  public boolean lacksBounds() {
    return isUnknown("bounds") && !Boolean.TRUE.equals(facts.get("bounded"));
  }

  /** For places and then for transitions: a heading, followed by the first invariants. */
  public List<List<String>> invariants() {
    return List.of(
        invariants("placeInvariants", "place invariants"),
        invariants("transitionInvariants", "transition invariants"));
  }

  private List<String> invariants(String key, String title) {
    List<?> all = list(key);
    List<String> lines = new ArrayList<>();
    lines.add(
        title
            + ": "
            + (isUnknown(key)
                ? "unknown"
                : all.isEmpty() ? "none with non-negative weights" : Phrases.count(all.size())));
    for (Object each : all.subList(0, Math.min(MAX_LINES, all.size()))) {
      Map<?, ?> invariant = (Map<?, ?>) each;
      Map<?, ?> weights = (Map<?, ?>) Objects.requireNonNull(invariant.get("weights"));
      String sum =
          weights.entrySet().stream()
              .limit(MAX_LINES)
              .map(
                  term ->
                      (term.getValue().equals(1L) ? "" : term.getValue() + "*")
                          + show(term.getKey()))
              .collect(Collectors.joining(" + "));
      lines.add(
          sum
              + (weights.size() > MAX_LINES ? " + ..." : "")
              + (invariant.containsKey("tokens") ? " = " + invariant.get("tokens") : ""));
    }
    if (all.size() > MAX_LINES) {
      lines.add(more(all.size() - MAX_LINES));
    }
    return lines;
  }

  /** The last line of a list that is cut short. */
  public static String more(int left) {
    return "... and " + Phrases.count(left) + " more, which `check --format json` lists";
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
    return names.stream().map(CheckSummary::show).toList();
  }

  private static String show(Object name) {
    return Names.show(name.toString());
  }
}
