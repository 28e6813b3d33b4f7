package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.service.Context;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Makes a model from the elements of a net. */
final class NetAssembly {

  private final NetDraft draft;
  private final Labels labels;
  private final NodeIndex nodes;
  private final NetBuilder net;
  private final IdentityHashMap<Element, TransitionBuilder> transitions = new IdentityHashMap<>();
  private final Map<String, Layout.Point> placePositions = new HashMap<>();
  private final Map<String, Layout.Point> transitionPositions = new HashMap<>();
  private final Map<Layout.Link, List<Layout.Point>> bends = new HashMap<>();

  NetAssembly(NetDraft draft, Context context) {

    this.draft = draft;
    this.labels = new Labels(context);
    this.nodes = new NodeIndex(draft, labels);
    this.net = new NetBuilder(nodes.shownName(draft.asElement()).orElse(draft.name()));
  }

  Model model() {
    // The final markings of process mining say which runs count as complete, not what can fire.
    labels.allow(draft.asElement(), "finalmarkings");
    draft.asElement().ours().forEach(this::definition);
    draft.places.forEach(this::place);
    draft.transitions.forEach(this::transition);
    draft.arcs.forEach(this::arc);
    try {
      Model model = net.build();
      if (labels.problems.isEmpty()) {
        boolean drawn =
            !placePositions.isEmpty() || !transitionPositions.isEmpty() || !bends.isEmpty();
        return drawn
            ? model.withAttachment(
                Layout.class, new Layout(placePositions, transitionPositions, bends))
            : model;
      }
    } catch (ModelException e) {
      labels.problems.addAll(e.problems());
    }
    throw new ModelException(labels.problems);
  }

  private void definition(Element element) {
    switch (element.name()) {
      case "name" -> {}
      case "parameter" ->
          net.parameter(labels.name(element.attribute("name"), element), labels.formula(element));
      case "let" ->
          net.let(labels.name(element.attribute("name"), element), labels.formula(element));
      case "measure" ->
          net.measure(labels.name(element.attribute("name"), element), labels.formula(element));
      default -> labels.unknown(element);
    }
  }

  private void place(Element element) {
    labels.allow(element, "initialMarking");
    Formula.Name name = nodes.nameOf(element);
    Formula tokens = labels.count(element, "initialMarking", 0);
    PlaceBuilder place = net.place(name).tokens(tokens);
    for (Element ours : element.ours()) {
      switch (ours.name()) {
        case "name" -> {}
        case "initial" ->
            place.tokens(
                labels.behind(tokens, ours, "the initial marking of " + Names.spell(name.text())));
        case "capacity" -> place.capacity(labels.formula(ours));
        default -> labels.unknown(ours);
      }
    }
    graphics(element).stream()
        .findFirst()
        .ifPresent(point -> placePositions.put(name.text(), point));
  }

  private void transition(Element element) {
    labels.allow(element);
    Formula.Name name = nodes.nameOf(element);
    TransitionBuilder transition = net.transition(name);
    transitions.put(element, transition);
    for (Element ours : element.ours()) {
      switch (ours.name()) {
        case "name" -> {}
        case "immediate" -> transition.immediate();
        case "delay" -> delay(ours, transition);
        case "guard" -> transition.when(labels.formula(ours));
        case "weight" -> transition.weight(labels.formula(ours));
        case "priority" -> transition.priority(labels.formula(ours));
        case "servers" -> transition.servers(labels.formula(ours));
        case "infiniteServers" -> transition.infiniteServers();
        case "policy" -> transition.policy(labels.name(ours.text(), ours).text());
        case "blockingAfter" -> transition.blockingAfter();
        case "seed" -> transition.seed(labels.formula(ours));
        case "resets" ->
            node(ours, "transition").ifPresent(other -> transition.resets(nodes.nameOf(other)));
        case "inhibitor" -> node(ours, "place").ifPresent(place -> inhibitor(ours, place, element));
        default -> labels.unknown(ours);
      }
    }
    graphics(element).stream()
        .findFirst()
        .ifPresent(point -> transitionPositions.put(name.text(), point));
  }

  private void delay(Element ours, TransitionBuilder transition) {
    int known = labels.problems.size();
    if (labels.formula(ours) instanceof Formula.Call call) {
      transition.delay(call);
    } else if (labels.problems.size() == known) {
      labels.report(ours, "a delay is written like exp(2)", "");
    }
  }

  private Optional<Element> node(Element ours, String kind) {
    Optional<Element> node = nodes.find(ours, kind);
    if (node.isPresent() && !node.get().name().equals(kind)) {
      labels.report(ours, Names.quote(ours.attribute(kind)) + " is not a " + kind, "");
      return Optional.empty();
    }
    return node;
  }

  private void inhibitor(Element ours, Element place, Element transition) {
    connect(place, transition, Layout.Role.INHIBITOR, labels.formula(ours), labels.positions(ours));
  }

  private void arc(Element arc) {
    labels.allow(arc, "inscription", "type", "arctype");
    Element source = nodes.find(arc, "source").orElse(null);
    Element target = nodes.find(arc, "target").orElse(null);
    Formula weight = labels.count(arc, "inscription", 1);
    for (Element ours : arc.ours()) {
      if (ours.name().equals("weight")) {
        weight = labels.behind(weight, ours, "the weight of the arc " + arc.attribute("id"));
      } else {
        labels.unknown(ours);
      }
    }
    if (source == null || target == null) {
      return;
    }
    boolean input = source.name().equals("place") && target.name().equals("transition");
    boolean output = source.name().equals("transition") && target.name().equals("place");
    String kind = kind(arc);
    if (!input && !output) {
      labels.report(
          arc,
          "an arc must join a place and a transition, not a "
              + source.name()
              + " and a "
              + target.name(),
          "");
    } else if (kind.equals("normal")) {
      connect(
          input ? source : target,
          input ? target : source,
          input ? Layout.Role.INPUT : Layout.Role.OUTPUT,
          weight,
          graphics(arc));
    } else if (kind.equals("inhibitor") && input) {
      connect(source, target, Layout.Role.INHIBITOR, weight, graphics(arc));
    } else {
      labels.report(
          arc,
          "an "
              + (input ? "input" : "output")
              + " arc of the type "
              + Names.quote(kind)
              + " is not read",
          "");
    }
  }

  /** The standard has one kind of arc. Editors mark the others in one of three ways. */
  private static String kind(Element arc) {
    return arc.label("arctype")
        .or(() -> arc.child("arctype").map(Element::text))
        .or(() -> arc.label("type"))
        .or(() -> arc.child("type").map(type -> type.attribute("value") + type.text()))
        .orElse(arc.attributes().getOrDefault("type", "normal"));
  }

  private void connect(
      Element place,
      Element transition,
      Layout.Role role,
      Formula weight,
      List<Layout.Point> points) {
    TransitionBuilder builder = Objects.requireNonNull(transitions.get(transition));
    Formula.Name name = nodes.nameOf(place);
    switch (role) {
      case INPUT -> builder.from(name, weight);
      case OUTPUT -> builder.to(name, weight);
      case INHIBITOR -> builder.unless(name, weight);
    }
    if (!points.isEmpty()) {
      bends.put(new Layout.Link(name.text(), nodes.nameOf(transition).text(), role), points);
    }
  }

  private List<Layout.Point> graphics(Element element) {
    return element.child("graphics").map(labels::positions).orElse(List.of());
  }
}
