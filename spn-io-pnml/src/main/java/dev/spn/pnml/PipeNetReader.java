package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.service.Context;
import dev.spn.api.service.Unfolder;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Makes a model from PIPE's XML, which Storm writes too. Its labels hold a {@code value}. */
final class PipeNetReader {
  private static final String SET = "Token";
  private static final Set<String> NOTES =
      Set.of("name", "graphics", "toolspecific", "labels", "stategroup", "token", "tokenclass");

  private static final Set<String> IN_LABELS = Set.of("value", "text", "graphics", "toolspecific");

  /** The labels that may hold their text directly. */
  private static final Set<String> BARE =
      Set.of("type", "tagged", "timed", "infiniteServer", "exported");

  private final NetElements elements;
  private final Context context;
  private final LabelReader labels;
  private final NodeIndex nodes;
  private final LayoutCollector positions;
  private final PipeExpressionReader values;
  private final NetBuilder net;
  private final boolean isPipe5;
  private final boolean hasTiming;
  private final boolean hasPriorities;
  private final IdentityHashMap<PnmlElement, TransitionBuilder> transitions =
      new IdentityHashMap<>();

  PipeNetReader(NetElements elements, Context context) {
    this.elements = elements;
    this.context = context;
    labels = new LabelReader(context);
    isPipe5 = isPipe5(elements);
    nodes = new NodeIndex(elements, labels, isPipe5);
    positions = new LayoutCollector(context);
    values = new PipeExpressionReader(elements, nodes, labels);
    net = new NetBuilder(elements.name().isEmpty() ? "net" : elements.name());
    hasPriorities =
        elements.transitions.stream().anyMatch(node -> node.label("priority").isPresent());
    hasTiming =
        elements.transitions.stream()
            .anyMatch(node -> node.child("rate").or(() -> node.child("timed")).isPresent());
  }

  static boolean accepts(NetElements elements) {
    return Stream.of(elements.places, elements.transitions, elements.arcs)
        .flatMap(List::stream)
        .flatMap(node -> node.children().stream())
        .anyMatch(label -> label.child("value").isPresent());
  }

  /** PIPE 5 gives its net no id. The earlier versions and Storm do. */
  static boolean isPipe5(NetElements elements) {
    return elements.tag.attribute("id").isEmpty();
  }

  Model model() {
    boolean byId = namesDefinitionsById();
    for (PnmlElement label : elements.labels) {
      if (label.name().equals("definition")) {
        declare(label, byId && !label.attribute("id").isEmpty() ? "id" : "name");
      } else if (!NOTES.contains(label.name())) {
        labels.unknown(label);
      }
    }
    if (values.isColoured()) {
      net.colour(SET, values.colours().toArray(String[]::new));
    }
    elements.places.forEach(this::place);
    elements.transitions.forEach(this::transition);
    PipeArcReader arcs =
        new PipeArcReader(
            isPipe5, values, nodes, labels, new ArcReader(nodes, labels, positions, transitions));
    for (PnmlElement arc : elements.arcs) {
      allow(arc.without("arcpath"), "inscription", "type", "tagged", "exported");
      arcs.add(arc);
    }
    arcs.finish(transitions);
    return labels.finish(this::build);
  }

  private Model build() {
    Model model =
        positions.attachTo(
            net.isColoured() ? context.service(Unfolder.class).model(net.coloured()) : net.build());
    // PIPE 5 renames a node by its id, and leaves the name that it had in its label.
    return isPipe5
        ? model.withFlattening(
            byIds ->
                new NodeAliases(
                    byIds, nodes.aliases(elements.places), nodes.aliases(elements.transitions)))
        : model;
  }

  /** PIPE 5 looks a rate parameter up by its id. A file that refers to no id goes by the names. */
  private boolean namesDefinitionsById() {
    List<String> ids =
        elements.labels.stream()
            .filter(label -> label.name().equals("definition"))
            .map(label -> label.attribute("id"))
            .toList();
    return isPipe5
        && elements.transitions.stream()
            .flatMap(transition -> transition.children().stream())
            .map(label -> label.attribute("rateDefinition"))
            .anyMatch(used -> !used.isEmpty() && ids.contains(used));
  }

  private void declare(PnmlElement element, String key) {
    Formula.Name name = new Formula.Name(element.attribute(key), element.location());
    Formula value = values.formula(element.attribute("expression"), element.location());
    if (PipeExpressionReader.readsMarking(value)) {
      net.let(name, value);
    } else {
      net.parameter(name, value);
    }
  }

  private void place(PnmlElement element) {
    allow(element, "initialMarking", "capacity", "tagged");
    PlaceBuilder place = net.place(nodes.nameOf(element));
    positions.place(nodes.nameOf(element), element);
    if (values.isColoured()) {
      place.colours(Formula.name(SET));
    }
    List<Formula> terms = new ArrayList<>();
    values
        .counts(element, "initialMarking")
        .forEach(
            (colour, count) -> terms.add(colour.isEmpty() ? count : count.times(colour.get(0))));
    terms.stream().reduce((sum, term) -> sum.combine(Operator.ADD, term)).ifPresent(place::tokens);
    element
        .child("initialMarking")
        .flatMap(label -> definition(label, "markingDefinition"))
        .or(() -> definition(element, "markingDefinition"))
        .ifPresent(place::tokens);
    values.capacity(element).ifPresent(place::capacity);
  }

  private void transition(PnmlElement element) {
    allow(element, "rate", "timed", "infiniteServer", "priority", "orientation", "tagged");
    Formula.Name name = nodes.nameOf(element);
    TransitionBuilder transition = net.transition(name);
    transitions.put(element, transition);
    positions.transition(name, element);
    if (!hasTiming) {
      return;
    }
    Optional<Formula> given =
        definition(element, "rateDefinition")
            .or(() -> element.content("rate").map(values::formula));
    if (given.isEmpty()) {
      labels.assume("a missing rate or weight is 1", name);
    }
    Formula rate = given.orElse(Formula.of(1));
    if (!flag(element, "timed")) {
      if (element.child("timed").isEmpty()) {
        labels.assume("a transition that is not marked as timed is immediate", name);
      }
      if (element.label("priority").isEmpty() && hasPriorities && !isPipe5) {
        labels.assume("a missing priority is 0, as in PIPE 5 and Storm; PIPE 4 takes 1", name);
      }
      transition
          .immediate()
          .weight(rate)
          .priority(
              element
                  .content("priority")
                  .map(values::formula)
                  .orElse(Formula.of(hasPriorities ? 0 : 1)));
      return;
    }
    transition.exp(rate);
    if (flag(element, "infiniteServer")) {
      transition.infiniteServers();
      if (!isPipe5) {
        labels.assume(
            "an infinite server's rate is multiplied by its enabling degree, as in PIPE 5; PIPE 4.3"
                + " drops the rate",
            name);
      }
    }
  }

  /** A parameter that takes the place of a label's own value. */
  private static Optional<Formula> definition(PnmlElement owner, String attribute) {
    return owner.children().stream()
        .filter(
            child -> child.name().equals("toolspecific") && !child.attribute(attribute).isEmpty())
        .findFirst()
        .map(child -> new Formula.Name(child.attribute(attribute), child.location()));
  }

  private boolean flag(PnmlElement owner, String label) {
    String value =
        owner
            .label(label)
            .or(() -> owner.child(label).map(PnmlElement::text).filter(text -> !text.isEmpty()))
            .orElse("false");
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      labels.report(
          owner.child(label).orElseThrow(),
          "<" + label + "> must be true or false, but is " + Names.quote(value),
          "");
    }
    return value.equalsIgnoreCase("true");
  }

  private void allow(PnmlElement element, String... read) {
    labels.allowOnly(element, read);
    for (PnmlElement label : element.children()) {
      boolean misplaced =
          (!label.text().isEmpty() && !BARE.contains(label.name()))
              || !label.children().stream().allMatch(part -> IN_LABELS.contains(part.name()));
      if (List.of(read).contains(label.name()) && misplaced) {
        labels.report(
            label, "the value of <" + label.name() + "> must be in a <value> element", "");
      } else if (label.isOwnData() || PnmlElement.isStochastic(label.xml())) {
        labels.report(label, "these data cannot be mixed with the labels of PIPE", "");
      }
    }
    if (flag(element, "tagged")) {
      labels.report(
          element, "tagged tokens are not read", "give the tagged token a colour of its own");
    }
  }
}
