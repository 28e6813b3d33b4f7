package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Drops;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Reads a standard place/transition net, with the timing that spn, ProM or pm4py keep in {@code
 * toolspecific} elements.
 */
final class PlaceTransitionNetReader {

  private final NetElements elements;
  private final LabelReader labels;
  private final NodeIndex nodes;
  private final NetBuilder net;
  private final IdentityHashMap<PnmlElement, TransitionBuilder> transitions =
      new IdentityHashMap<>();
  private final LayoutCollector positions;
  private final StochasticLabels stochastic;

  PlaceTransitionNetReader(NetElements elements, Context context) {

    this.elements = elements;
    this.labels = new LabelReader(context);
    this.nodes = new NodeIndex(elements, labels);
    this.positions = new LayoutCollector(context);
    this.stochastic = new StochasticLabels(elements, labels, context);
    this.net = new NetBuilder(nodes.shownName(elements.asElement()).orElse(elements.name()));
  }

  Model model() {
    // The final markings of process mining say which runs count as complete, not what can fire.
    labels.allowOnly(elements.asElement(), "finalmarkings");
    elements.asElement().ours().forEach(this::definition);
    Set<PnmlElement> marked = stochastic.markedByDefault(elements, nodes);
    elements.places.forEach(place -> place(place, marked.contains(place)));
    elements.transitions.forEach(this::transition);
    ArcReader arcReader = new ArcReader(nodes, labels, positions, transitions);
    elements.arcs.forEach(arc -> arc(arc, arcReader));
    arcReader.addResets();
    return labels.finish(() -> positions.attachTo(net.build()));
  }

  private void definition(PnmlElement element) {
    switch (element.name()) {
      case "name" -> {}
      case "parameter" ->
          net.parameter(labels.name(element.attribute("name"), element), labels.formula(element));
      case "let" ->
          net.let(labels.name(element.attribute("name"), element), labels.formula(element));
      case "variable" ->
          net.variable(labels.name(element.attribute("name"), element), labels.formula(element));
      case "equation" ->
          net.equation(labels.name(element.attribute("name"), element), labels.formula(element));
      case "measure" ->
          net.measure(labels.name(element.attribute("name"), element), labels.formula(element));
      default -> labels.unknown(element);
    }
  }

  private void place(PnmlElement element, boolean markedByDefault) {
    labels.allowOnly(element, "initialMarking");
    Formula.Name name = nodes.nameOf(element);
    Formula tokens = labels.count(element, "initialMarking", 0);
    PlaceBuilder place = net.place(name).tokens(markedByDefault ? Formula.of(1) : tokens);
    for (PnmlElement ours : element.ours()) {
      switch (ours.name()) {
        case "name" -> {}
        case "initial" ->
            place.tokens(
                labels.formulaUnlessEdited(
                    tokens, ours, "the initial marking of " + Names.spell(name.text())));
        case "capacity" -> place.capacity(labels.formula(ours));
        default -> labels.unknown(ours);
      }
    }
    positions.place(name, element);
  }

  private void transition(PnmlElement element) {
    Optional<PnmlElement> interval =
        element.child("delay").flatMap(delay -> delay.child("interval"));
    labels.allowOnly(interval.isPresent() ? element.without("delay") : element);
    interval.ifPresent(
        at ->
            labels.reportDelay(
                at,
                "this is a firing interval of TINA, which gives no distribution",
                "`spn check` and `spn states` need none; for measures, remove the intervals,"
                    + " convert the net to .spn and give it delays"));
    Formula.Name name = nodes.nameOf(element);
    TransitionBuilder transition = net.transition(name);
    transitions.put(element, transition);
    stochastic.apply(element, name, transition);
    for (PnmlElement ours : element.ours()) {
      switch (ours.name()) {
        case "name" -> {}
        case "immediate" -> transition.immediate();
        case "delay" -> delay(ours, transition);
        case "shift" -> transition.shift(labels.formula(ours));
        case "guard" -> transition.when(labels.formula(ours));
        case "weight" -> transition.weight(labels.formula(ours));
        case "priority" -> transition.priority(labels.formula(ours));
        case "servers" -> transition.servers(labels.formula(ours));
        case "infiniteServers" -> transition.infiniteServers();
        case "drops" ->
            Drops.named(ours.text())
                .ifPresentOrElse(
                    transition::drops,
                    () -> labels.report(ours, "<drops> holds newest, oldest or random", ""));
        case "policy" -> transition.policy(labels.name(ours.text(), ours).text());
        case "blockingAfter" -> transition.blockingAfter();
        case "sets" ->
            transition.sets(labels.name(ours.attribute("name"), ours), labels.formula(ours));
        case "seed" -> transition.seed(labels.formula(ours));
        case "resets" ->
            node(ours, "transition").ifPresent(other -> transition.resets(nodes.nameOf(other)));
        case "inhibitor" -> node(ours, "place").ifPresent(place -> inhibitor(ours, place, element));
        default -> labels.unknown(ours);
      }
    }
    positions.transition(name, element);
  }

  private void delay(PnmlElement ours, TransitionBuilder transition) {
    int known = labels.problems.size();
    if (labels.formula(ours) instanceof Formula.Call call) {
      transition.delay(call);
    } else if (labels.problems.size() == known) {
      labels.report(ours, "a delay is written like exp(2)", "");
    }
  }

  private Optional<PnmlElement> node(PnmlElement ours, String kind) {
    Optional<PnmlElement> node = nodes.find(ours, kind);
    if (node.isPresent() && !node.get().name().equals(kind)) {
      labels.report(ours, Names.quote(ours.attribute(kind)) + " is not a " + kind, "");
      return Optional.empty();
    }
    return node;
  }

  private void inhibitor(PnmlElement ours, PnmlElement place, PnmlElement transition) {
    Objects.requireNonNull(transitions.get(transition))
        .unless(nodes.nameOf(place), labels.formula(ours));
    positions.bends(nodes.nameOf(place), nodes.nameOf(transition), Layout.Role.INHIBITOR, ours);
  }

  private void arc(PnmlElement arc, ArcReader arcReader) {
    Formula weight = labels.count(arc, "inscription", 1);
    if (arc.name().equals("inhibitorArc") && arc.attributes().containsKey("weight")) {
      labels.allowOnly(arc, "@weight");
      weight = new Formula.Literal(labels.number(arc.attribute("weight"), arc), arc.location());
    } else {
      labels.allowOnly(arc, "inscription", "type", "arctype");
    }
    for (PnmlElement ours : arc.ours()) {
      if (ours.name().equals("weight")) {
        weight =
            labels.formulaUnlessEdited(
                weight, ours, "the weight of the arc " + arc.attribute("id"));
      } else {
        labels.unknown(ours);
      }
    }
    stochastic.noteArc(arc, weight);
    arcReader.add(arc, Map.of(List.of(), weight));
  }
}
