package dev.spn.tools.timenet;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.FormulaPredicates;
import dev.spn.tools.reading.ModelImport;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Makes a model from the elements of an eDSPN. */
final class TimeNetReader {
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
   * Bounds the fixed-point search for the definitions that read the marking. Deeper nesting is
   * refused anyway.
   */
  private static final int MAX_ROUNDS = 500;

  private final XmlElement root;
  private final ModelImport modelImport;
  private final Map<String, Formula.Name> placesById = new HashMap<>();
  private final Map<String, TransitionBuilder> transitionsById = new HashMap<>();
  private final Set<String> ids = new HashSet<>();
  private final Set<String> places = new HashSet<>();
  private final Set<String> definitions = new HashSet<>();
  private final Set<String> varying = new HashSet<>();
  private final Map<String, Integer> labelUses = new HashMap<>();

  TimeNetReader(XmlElement root, ModelImport modelImport) {
    this.root = root;
    this.modelImport = modelImport;
  }

  Model model() {
    List<XmlElement> transitions = ModelImport.children(root, TRANSITIONS.toArray(String[]::new));
    root.children().forEach(node -> labelUses.merge(labelKey(node), 1, Integer::sum));
    modelImport.forEach(root.children(), this::declare);
    modelImport.throwIfFaulty();
    define();
    modelImport.forEach(ModelImport.children(root, "place"), this::place);
    modelImport.forEach(transitions, this::transition);
    modelImport.forEach(ModelImport.children(root, "arc", "inhibit"), this::arc);
    modelImport.forEach(
        ModelImport.children(root, "measure"),
        measure ->
            modelImport.measure(
                ModelImport.name(measure, "name"),
                () -> parser(measure, "expression", "").measure()));
    return modelImport.finish();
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
        .map(label -> ModelImport.name(label, "text"))
        .orElseGet(() -> ModelImport.name(node, "id"));
  }

  private void declare(XmlElement element) {
    boolean isPlace = element.name().equals("place");
    if (isPlace || TRANSITIONS.contains(element.name())) {
      if (!ids.add(element.attribute("id"))) {
        throw ModelImport.fault(
            element, "the id " + Names.quote(element.attribute("id")) + " is used twice");
      }
      for (String attribute : element.attributes().keySet()) {
        if (!(isPlace ? Set.of("id", "type", "initialMarking") : OF_TRANSITIONS)
            .contains(attribute)) {
          throw ModelImport.refusal(element, "the attribute " + attribute);
        }
      }
      Formula.Name name = nameOf(element);
      element
          .child("graphics")
          .ifPresent(graphics -> modelImport.notePosition(name, isPlace, graphics, 1));
      if (isPlace) {
        placesById.put(element.attribute("id"), name);
        places.add(name.text());
      } else {
        transitionsById.put(element.attribute("id"), modelImport.net.transition(name));
      }
    } else if (element.name().equals("definition")) {
      definitions.add(ModelImport.name(element, "name").text());
    } else if (!OTHERS.contains(element.name())) {
      throw ModelImport.refusal(element, "<" + element.name() + ">");
    }
  }

  /** A definition is a parameter, unless it depends on the marking. */
  private void define() {
    Map<Formula.Name, Optional<Formula>> values = new LinkedHashMap<>();
    modelImport.forEach(
        ModelImport.children(root, "definition"),
        definition ->
            values.put(
                ModelImport.name(definition, "name"),
                ModelImport.attribute(definition, "expression")
                    .map(text -> formula(definition, "expression", text))));
    for (int round = 0, known = -1; round < MAX_ROUNDS && known < varying.size(); round++) {
      known = varying.size();
      values.forEach(
          (name, value) ->
              value.filter(this::varies).ifPresent(formula -> varying.add(name.text())));
    }
    values.forEach(
        (name, value) -> {
          if (varying.contains(name.text()) && value.isPresent()) {
            modelImport.net.let(name, value.get());
          } else {
            modelImport.net.parameter(name, value.orElse(null));
          }
        });
  }

  private boolean varies(Formula formula) {
    return FormulaPredicates.any(
        formula,
        part ->
            part instanceof Formula.Tokens
                || (part instanceof Formula.Name name && varying.contains(name.text())));
  }

  private void place(XmlElement place) {
    modelImport.net.place(nameOf(place)).tokens(formula(place, "initialMarking", "0"));
  }

  private void transition(XmlElement element) {
    TransitionBuilder transition =
        Objects.requireNonNull(transitionsById.get(element.attribute("id")));
    Formula.Name name = nameOf(element);
    ModelImport.attribute(element, "enablingFunction")
        .ifPresent(text -> transition.when(formula(element, "enablingFunction", text)));
    if (element.name().equals("immediateTransition")) {
      transition
          .immediate()
          .weight(formula(element, "weight", "1"))
          .priority(formula(element, "priority", "1"));
      return;
    }
    if (ModelImport.attribute(element, "delay").isEmpty()) {
      modelImport.assume(
          "a missing delay is TimeNET's default, 1, or uniform from 0 to 1 if it is general", name);
    }
    switch (ModelImport.attribute(element, "serverType").orElse("ExclusiveServer")) {
      case "ExclusiveServer" -> {}
      case "InfiniteServer" -> transition.infiniteServers();
      default ->
          throw ModelImport.refusal(
              element, "the server type " + Names.quote(element.attribute("serverType")));
    }
    modelImport.delay(() -> delay(element, transition));
    if (element.name().equals("exponentialTransition")) {
      return;
    }
    transition.priority(formula(element, "DTSPNpriority", "1"));
    switch (ModelImport.attribute(element, "preemptionPolicy").orElse("PRD")) {
      case "PRD" -> {}
      case "PRS" -> transition.policy("prs");
      default ->
          throw ModelImport.refusal(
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
      modelImport.assume(
          "a delay that depends on the marking is fixed when its clock starts", nameOf(element));
    }
    transition.delay(delay);
  }

  private void arc(XmlElement arc) {
    String from = arc.attribute("fromNode");
    String to = arc.attribute("toNode");
    for (String end : List.of(from, to)) {
      if (!ids.contains(end)) {
        throw ModelImport.fault(
            arc,
            "this arc has an end " + Names.quote(end) + ", and no place or transition has that id");
      }
    }
    boolean input = placesById.containsKey(from);
    Formula.Name place = placesById.get(input ? from : to);
    TransitionBuilder transition = transitionsById.get(input ? to : from);
    if (place == null || transition == null || (!input && arc.name().equals("inhibit"))) {
      throw ModelImport.fault(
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

  private Formula formula(XmlElement element, String attribute, String defaultValue) {
    return parser(element, attribute, defaultValue).whole();
  }

  private TimeNetExpressionParser parser(
      XmlElement element, String attribute, String defaultValue) {
    return new TimeNetExpressionParser(
        ModelImport.attribute(element, attribute).orElse(defaultValue),
        element.location(),
        places,
        definitions);
  }
}
