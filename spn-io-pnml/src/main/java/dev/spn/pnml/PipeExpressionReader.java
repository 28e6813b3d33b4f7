package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads PIPE's expressions, and its lists of colours with their counts. */
final class PipeExpressionReader {
  private static final Pattern PLACE = Pattern.compile("(#|\\bcap)\\(([^(),]*)(?:,([^(),]*))?\\)");
  private static final Pattern TOTAL = Pattern.compile("#\\(([^(),]*)\\)");

  private final NodeIndex nodes;
  private final LabelReader labels;
  private final boolean isPipe5;
  private final Set<String> colours = new LinkedHashSet<>();
  private final Map<String, PnmlElement> places = new HashMap<>();

  PipeExpressionReader(NetElements net, NodeIndex nodes, LabelReader labels) {
    this.nodes = nodes;
    this.labels = labels;
    for (PnmlElement token : net.labels) {
      if (token.name().startsWith("token") && !token.attribute("enabled").equals("false")) {
        colours.add(token.attribute("id"));
      }
    }
    isPipe5 = PipeNetReader.isPipe5(net);
    // Later entries win: PIPE 4 ignores case and blanks, and an exact name is the best match.
    net.places.forEach(place -> places.put(loose(nodes.nameOf(place).text()), place));
    net.places.forEach(place -> places.put(place.attribute("id"), place));
    if (isPipe5) {
      nodes
          .aliases(net.places)
          .forEach(
              (alias, id) -> places.putIfAbsent(alias, Objects.requireNonNull(places.get(id))));
    }
    net.places.forEach(place -> places.put(nodes.nameOf(place).text(), place));
  }

  private static String loose(String name) {
    return name.replaceAll("\\s", "").toLowerCase(Locale.ROOT);
  }

  boolean isColoured() {
    return colours.size() > 1;
  }

  Set<String> colours() {
    return colours;
  }

  /** The colour of a count that names none. */
  List<Formula> defaultColour() {
    return isColoured() ? List.of(Formula.name(colours.iterator().next())) : List.of();
  }

  /** A label such as {@code 2} or {@code Red,1,Default,0}, without the counts of 0. */
  Map<List<Formula>, Formula> counts(PnmlElement owner, String label) {
    Map<List<Formula>, Formula> counts = new LinkedHashMap<>();
    PnmlElement value = owner.content(label).orElse(null);
    if (value == null) {
      return counts;
    }
    String[] parts = value.text().split(",(?![^()]*+\\))", -1);
    if (value.text().matches("\\s*\\d+,\\d+\\s*") && !isKnown(parts[0].strip())) {
      return Map.of(defaultColour(), formula(value));
    } else if (parts.length == 1) {
      counts.put(defaultColour(), formula(parts[0].replace('@', ','), value.textStart()));
    } else if (parts.length % 2 != 0) {
      labels.report(value, "colours and counts must come in pairs, as in Red,1,Default,0", "");
    }
    for (int i = 0; i + 1 < parts.length; i += 2) {
      String colour = parts[i].strip();
      Formula count = count(parts[i + 1].replace('@', ','), colour, value.textStart());
      if (isKnown(colour)) {
        counts.merge(
            isColoured() ? List.of(Formula.name(colour)) : List.of(),
            count,
            (a, b) -> a.combine(Operator.ADD, b));
      } else if (!isZero(count)) {
        labels.report(
            value,
            "no token colour is named " + Names.quote(colour),
            Names.suggest(colour, colours));
      }
    }
    counts.values().removeIf(PipeExpressionReader::isZero);
    return counts;
  }

  /** In the count of one colour, {@code #(P)} is that colour for PIPE 4, and all for PIPE 5. */
  private Formula count(String text, String colour, Location at) {
    Matcher total = TOTAL.matcher(text);
    if (isPipe5 || !isColoured() || !isKnown(colour) || !total.find()) {
      return formula(text, at);
    }
    labels.assume(
        "#(P) in an arc's weight for a colour counts that colour, as in PIPE 4; PIPE 5 counts all",
        Formula.name(colour));
    return formula(total.replaceAll("#($1," + Matcher.quoteReplacement(colour) + ")"), at);
  }

  /** Whether a formula counts tokens. */
  static boolean readsMarking(Formula formula) {
    return formula instanceof Formula.Tokens
        || formula.parts().stream().anyMatch(PipeExpressionReader::readsMarking);
  }

  /** Whether its form shows that a formula is a whole number in every marking. */
  static boolean isWhole(Formula formula) {
    if (formula instanceof Formula.Literal literal) {
      return literal.value() % 1 == 0;
    }
    if (formula instanceof Formula.Operation operation) {
      return operation.operator() != Operator.DIVIDE
          && operation.operands().stream().allMatch(PipeExpressionReader::isWhole);
    }
    return formula instanceof Formula.Tokens
        || (formula instanceof Formula.Call call && call.function().text().matches("floor|ceil"));
  }

  private boolean isKnown(String colour) {
    return colours.isEmpty() ? colour.equals("Default") : colours.contains(colour);
  }

  private static boolean isZero(Formula count) {
    return count instanceof Formula.Literal literal && literal.value() == 0;
  }

  /** A place's capacity; PIPE writes 0 for none. */
  Optional<Formula> capacity(PnmlElement place) {
    return place
        .content("capacity")
        .<Formula>map(
            value ->
                new Formula.Literal(
                    labels.number(value.text().replaceFirst("^Default,", ""), value),
                    value.textStart()))
        .filter(limit -> !isZero(limit));
  }

  Formula formula(PnmlElement value) {
    return formula(value.text(), value.textStart());
  }

  /**
   * Parses an expression. Once its references to places are rewritten, it is a formula of the
   * {@code .spn} language.
   */
  Formula formula(String text, Location at) {
    if (text.matches("\\s*\\d+,\\d+\\s*")) {
      labels.problems.add(
          new Problem(
              at,
              Names.quote(text) + " is not a number",
              "a decimal comma must be a point, as in 0.5"));
      return Formula.of(1);
    }
    return labels.parse(
        PLACE.matcher(text).replaceAll(use -> Matcher.quoteReplacement(rewrite(use, at))), at);
  }

  private String rewrite(MatchResult use, Location at) {
    String name = use.group(2).strip();
    PnmlElement place = places.getOrDefault(name, places.get(loose(name)));
    String colour = use.group(3) == null ? null : use.group(3).strip();
    if (place == null || (colour != null && !isKnown(colour))) {
      labels.problems.add(
          new Problem(
              at,
              place == null
                  ? "no place is named " + Names.quote(name)
                  : "no token colour is named " + Names.quote(String.valueOf(colour)),
              ""));
      return "1";
    }
    if (use.group(1).equals("cap")) {
      return capacity(place).map(Formula::toString).orElse("0");
    }
    return "#"
        + nodes.nameOf(place)
        + (colour != null && isColoured() ? "(" + Names.spell(colour) + ")" : "");
  }
}
