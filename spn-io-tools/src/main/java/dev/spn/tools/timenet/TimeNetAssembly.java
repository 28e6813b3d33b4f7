package dev.spn.tools.timenet;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.Formulas;
import dev.spn.tools.reading.Reading;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Makes a model from the elements of an eDSPN. */
final class TimeNetAssembly {
  private static final Set<String> TRANSITIONS =
      Set.of(
          "exponentialTransition",
          "immediateTransition",
          "deterministicTransition",
          "generalTransition");
  private static final Set<String> OTHERS =
      Set.of("place", "arc", "inhibit", "definition", "measure", "comment", "text", "graphics");
  private static final Set<String> OF_TRANSITIONS =
      Set.of(
          "id",
          "type",
          "delay",
          "serverType",
          "preemptionPolicy",
          "DTSPNpriority",
          "weight",
          "priority",
          "enablingFunction");

  /**
   * Definitions nest no deeper than this, so neither does the search for those that read the
   * marking.
   */
  private static final int MOST_ROUNDS = 500;

  private final XmlElement root;
  private final Reading reading;
  private final Map<String, Formula.Name> placesById = new HashMap<>();
  private final Map<String, TransitionBuilder> transitionsById = new HashMap<>();
  private final Set<String> ids = new HashSet<>();
  private final Set<String> places = new HashSet<>();
  private final Set<String> definitions = new HashSet<>();
  private final Set<String> varying = new HashSet<>();
  private final Map<String, Integer> labelUses = new HashMap<>();

  TimeNetAssembly(XmlElement root, Reading reading) {
    this.root = root;
    this.reading = reading;
  }

  Model model() {
    List<XmlElement> transitions = Reading.children(root, TRANSITIONS.toArray(String[]::new));
    root.children().forEach(node -> labelUses.merge(labelKey(node), 1, Integer::sum));
    reading.each(root.children(), this::declare);
    reading.stopAtFaults();
    define();
    reading.each(Reading.children(root, "place"), this::place);
    reading.each(transitions, this::transition);
    reading.each(Reading.children(root, "arc", "inhibit"), this::arc);
    reading.each(
        Reading.children(root, "measure"),
        measure ->
            reading.measure(
                Reading.name(measure, "name"), () -> parser(measure, "expression", "").measure()));
    return reading.finish();
  }

  private static String labelKey(XmlElement node) {
    return (TRANSITIONS.contains(node.name()) ? "transition" : node.name())
        + " "
        + node.child("label").map(label -> label.attribute("text")).orElse("");
  }

  private Formula.Name nameOf(XmlElement node) {
    return node.child("label")
        .filter(
            label ->
                !label.attribute("text").isBlank()
                    && labelUses.getOrDefault(labelKey(node), 0) == 1)
        .map(label -> Reading.name(label, "text"))
        .orElseGet(() -> Reading.name(node, "id"));
  }

  private void declare(XmlElement element) {
    boolean isPlace = element.name().equals("place");
    if (isPlace || TRANSITIONS.contains(element.name())) {
      if (!ids.add(element.attribute("id"))) {
        throw Reading.fault(
            element, "the id " + Names.quote(element.attribute("id")) + " is used twice");
      }
      for (String attribute : element.attributes().keySet()) {
        if (!(isPlace ? Set.of("id", "type", "initialMarking") : OF_TRANSITIONS)
            .contains(attribute)) {
          throw Reading.refusal(element, "the attribute " + attribute);
        }
      }
      Formula.Name name = nameOf(element);
      element.child("graphics").ifPresent(graphics -> reading.draw(name, isPlace, graphics, 1));
      if (isPlace) {
        placesById.put(element.attribute("id"), name);
        places.add(name.text());
      } else {
        transitionsById.put(element.attribute("id"), reading.net.transition(name));
      }
    } else if (element.name().equals("definition")) {
      definitions.add(Reading.name(element, "name").text());
    } else if (!OTHERS.contains(element.name())) {
      throw Reading.refusal(element, "<" + element.name() + ">");
    }
  }

  /** A definition is a parameter, unless it depends on the marking. */
  private void define() {
    Map<Formula.Name, Optional<Formula>> values = new LinkedHashMap<>();
    reading.each(
        Reading.children(root, "definition"),
        definition ->
            values.put(
                Reading.name(definition, "name"),
                Reading.attribute(definition, "expression")
                    .map(text -> formula(definition, "expression", text))));
    for (int round = 0, known = -1; round < MOST_ROUNDS && known < varying.size(); round++) {
      known = varying.size();
      values.forEach(
          (name, value) ->
              value.filter(this::varies).ifPresent(formula -> varying.add(name.text())));
    }
    values.forEach(
        (name, value) -> {
          if (varying.contains(name.text()) && value.isPresent()) {
            reading.net.let(name, value.get());
          } else {
            reading.net.parameter(name, value.orElse(null));
          }
        });
  }

  private boolean varies(Formula formula) {
    return Formulas.any(
        formula,
        part ->
            part instanceof Formula.Tokens
                || (part instanceof Formula.Name name && varying.contains(name.text())));
  }

  private void place(XmlElement place) {
    reading.net.place(nameOf(place)).tokens(formula(place, "initialMarking", "0"));
  }

  private void transition(XmlElement element) {
    TransitionBuilder transition =
        Objects.requireNonNull(transitionsById.get(element.attribute("id")));
    Formula.Name name = nameOf(element);
    Reading.attribute(element, "enablingFunction")
        .ifPresent(text -> transition.when(formula(element, "enablingFunction", text)));
    if (element.name().equals("immediateTransition")) {
      transition
          .immediate()
          .weight(formula(element, "weight", "1"))
          .priority(formula(element, "priority", "1"));
      return;
    }
    if (Reading.attribute(element, "delay").isEmpty()) {
      reading.assume(
          "a missing delay is TimeNET's default, 1, or uniform from 0 to 1 if it is general", name);
    }
    switch (Reading.attribute(element, "serverType").orElse("ExclusiveServer")) {
      case "ExclusiveServer" -> {}
      case "InfiniteServer" -> transition.infiniteServers();
      default ->
          throw Reading.refusal(
              element, "the server type " + Names.quote(element.attribute("serverType")));
    }
    reading.delay(() -> delay(element, transition));
    if (element.name().equals("exponentialTransition")) {
      return;
    }
    transition.priority(formula(element, "DTSPNpriority", "1"));
    switch (Reading.attribute(element, "preemptionPolicy").orElse("PRD")) {
      case "PRD" -> {}
      case "PRS" -> transition.policy("prs");
      default ->
          throw Reading.refusal(
              element, "the policy " + Names.quote(element.attribute("preemptionPolicy")));
    }
  }

  private void delay(XmlElement element, TransitionBuilder transition) {
    Formula.Call delay =
        switch (element.name()) {
          case "exponentialTransition" -> parser(element, "delay", "1").exponential();
          case "deterministicTransition" -> parser(element, "delay", "1").deterministic();
          default -> parser(element, "delay", "UNIFORM(0,1)").general();
        };
    if (varies(delay) && !delay.function().text().equals("exp")) {
      reading.assume(
          "a delay that depends on the marking is fixed when its clock starts", nameOf(element));
    }
    transition.delay(delay);
  }

  private void arc(XmlElement arc) {
    String from = arc.attribute("fromNode");
    String to = arc.attribute("toNode");
    for (String end : List.of(from, to)) {
      if (!ids.contains(end)) {
        throw Reading.fault(
            arc,
            "this arc has an end " + Names.quote(end) + ", and no place or transition has that id");
      }
    }
    boolean input = placesById.containsKey(from);
    Formula.Name place = placesById.get(input ? from : to);
    TransitionBuilder transition = transitionsById.get(input ? to : from);
    if (place == null || transition == null || (!input && arc.name().equals("inhibit"))) {
      throw Reading.fault(
          arc,
          "an arc must join a place and a transition, and an inhibitor arc start at the place");
    }
    Formula weight =
        arc.child("inscription")
            .map(inscription -> formula(inscription, "text", "1"))
            .orElse(Formula.of(1));
    if (arc.name().equals("inhibit")) {
      transition.unless(place, weight);
    } else if (input) {
      transition.from(place, weight);
    } else {
      transition.to(place, weight);
    }
  }

  private Formula formula(XmlElement element, String attribute, String usual) {
    return parser(element, attribute, usual).whole();
  }

  private TimeNetExpression parser(XmlElement element, String attribute, String usual) {
    return new TimeNetExpression(
        Reading.attribute(element, attribute).orElse(usual),
        element.location(),
        places,
        definitions);
  }
}
