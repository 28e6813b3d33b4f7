package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.service.Context;
import dev.spn.api.service.ExpressionParser;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Reads the numbers, names and formulas in labels, and collects the errors and the assumptions of
 * one import.
 */
final class LabelReader {
  private static final Set<String> WITHOUT_BEHAVIOUR = Set.of("name", "graphics", "toolspecific");

  /** Some editors put these on a node or an arc, in place of a label. */
  private static final Set<String> BEHAVIOUR_ATTRIBUTES =
      Set.of("initialMarking", "inscription", "weight", "capacity", "priority", "rate");

  final List<Problem> problems = new ArrayList<>();
  private final List<Problem> unreadDelays = new ArrayList<>();
  private final Context context;
  private final Map<String, List<String>> assumptions = new LinkedHashMap<>();

  LabelReader(Context context) {
    this.context = context;
  }

  void report(PnmlElement element, String message, String hint) {
    problems.add(new Problem(element.location(), message, hint));
  }

  /** Reports timing that cannot be honoured, which stops only the studies that need delays. */
  void reportDelay(PnmlElement element, String message, String hint) {
    unreadDelays.add(new Problem(element.location(), message, hint));
  }

  /**
   * Refuses every child that could change the net's behaviour and is not among those that are read.
   * Attributes are listed as {@code @name}.
   */
  void allowOnly(PnmlElement element, String... read) {
    for (String attribute : element.attributes().keySet()) {
      if (BEHAVIOUR_ATTRIBUTES.contains(attribute) && !List.of(read).contains("@" + attribute)) {
        report(
            element,
            "the attribute "
                + attribute
                + " is not standard PNML, and leaving it out could change the results",
            "");
      }
    }
    Set<String> seen = new HashSet<>();
    for (PnmlElement child : element.children()) {
      if (child.isOwnData() && !child.attribute("version").equals(PnmlElement.VERSION)) {
        report(
            child,
            "these data have the format version " + Names.quote(child.attribute("version")),
            "open the file with a later spn");

      } else if (!WITHOUT_BEHAVIOUR.contains(child.name())
          && !List.of(read).contains(child.name())) {
        unknown(child);
      } else if (!WITHOUT_BEHAVIOUR.contains(child.name()) && !seen.add(child.name())) {
        report(
            child, "this " + element.name() + " has a second <" + child.name() + ">", "keep one");
      }
    }
  }

  /** Records an assumption about a node. One warning per assumption lists all its nodes. */
  void assume(String assumption, Formula.Name node) {
    assumptions.computeIfAbsent(assumption, key -> new ArrayList<>()).add(node.toString());
  }

  /** The model, or else an error with the faults of the labels and of the net together. */
  Model finish(Supplier<Model> building) {
    try {
      Model model = building.get();
      if (problems.isEmpty()) {
        assumptions.forEach(
            (assumption, nodes) -> context.warn(assumption + ": " + Names.some(nodes)));
        return model.withUnreadDelays(unreadDelays);
      }
    } catch (ModelException e) {
      problems.addAll(e.problems());
    }
    problems.addAll(unreadDelays);
    throw new ModelException(problems);
  }

  /** A decimal number in an element's text, or a part of that. */
  double number(String text, PnmlElement element) {
    String plain = text.replace('\u2212', '-').replaceAll("\\h", " ").strip();
    if (plain.matches("[+-]?(\\d++\\.?\\d*+|\\.\\d+)([eE][+-]?\\d+)?")) {
      return Double.parseDouble(plain);
    }
    report(
        element,
        Names.quote(text) + " is not a number",
        text.contains(",") ? "a decimal comma must be a point, as in 0.5" : "");
    return 1;
  }

  void unknown(PnmlElement element) {
    report(
        element,
        "<"
            + element.name()
            + "> is not part of this type of net, and leaving it out could change the"
            + " results",
        "");
  }

  /** The number in a standard label, such as {@code initialMarking}. */
  Formula count(PnmlElement owner, String labelName, int defaultValue) {
    PnmlElement label = owner.child(labelName).orElse(null);
    PnmlElement text = label == null ? null : label.child("text").orElse(null);
    if (label != null) {
      allowOnly(label, "text");
      if (!label.text().isEmpty()) {
        report(label, "the number of <" + labelName + "> must be in a <text> element", "");
      }
    }
    if (text == null || text.text().isEmpty()) {
      return Formula.of(defaultValue);
    }
    if (!text.text().matches("\\+?[0-9]{1,300}")) {
      report(
          text,
          "<"
              + labelName
              + "> must be a whole number of at least 0, but is "
              + Names.quote(text.text()),
          "");
      return Formula.of(defaultValue);
    }
    return new Formula.Literal(Double.parseDouble(text.text()), text.textStart());
  }

  /**
   * The formula that spn stored beside a standard label. Another editor may have changed the label
   * and kept the formula; then the label wins, since the user saw it.
   */
  Formula formulaUnlessEdited(Formula standard, PnmlElement ours, String subject) {
    String now = standard instanceof Formula.Literal literal ? Names.number(literal.value()) : "";
    if (ours.attribute("shown").equals(now)) {
      return formula(ours);
    }
    context.warn(
        subject
            + " was changed to "
            + now
            + " by another tool, which replaces its formula "
            + ours.text());
    return standard;
  }

  Formula formula(PnmlElement element) {
    return parse(element.text(), element.textStart());
  }

  /**
   * A name that is spelled as in the {@code .spn} language, which has escapes where XML has none.
   */
  Formula.Name name(String spelled, PnmlElement element) {
    int known = problems.size();
    if (parse(spelled, element.location()) instanceof Formula.Name name) {
      return new Formula.Name(name.text(), element.location());
    }
    if (problems.size() == known) {
      report(element, Names.quote(spelled) + " is not a name", "put it in quotes");
    }
    return new Formula.Name(spelled, element.location());
  }

  Formula parse(String text, Location start) {
    try {
      return context.service(ExpressionParser.class).parse(text, start);
    } catch (ModelException e) {
      problems.addAll(e.problems());
      return Formula.of(1);
    }
  }
}
