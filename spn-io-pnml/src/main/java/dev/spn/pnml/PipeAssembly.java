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
final class PipeAssembly {
  private static final String SET = "Token";
  private static final Set<String> NOTES =
      Set.of("name", "graphics", "toolspecific", "labels", "stategroup", "token", "tokenclass");

  private static final Set<String> IN_LABELS = Set.of("value", "text", "graphics", "toolspecific");

  /** The labels that may hold their text directly. */
  private static final Set<String> BARE =
      Set.of("type", "tagged", "timed", "infiniteServer", "exported");

  private final NetDraft draft;
  private final Context context;
  private final Labels labels;
  private final NodeIndex nodes;
  private final Drawing drawing;
  private final PipeValues values;
  private final NetBuilder net;
  private final boolean isPipe5;
  private final boolean hasTiming;
  private final boolean hasPriorities;
  private final IdentityHashMap<Element, TransitionBuilder> transitions = new IdentityHashMap<>();

  PipeAssembly(NetDraft draft, Context context) {
    this.draft = draft;
    this.context = context;
    labels = new Labels(context);
    isPipe5 = isPipe5(draft);
    nodes = new NodeIndex(draft, labels, isPipe5);
    drawing = new Drawing(context);
    values = new PipeValues(draft, nodes, labels);
    net = new NetBuilder(draft.name().isEmpty() ? "net" : draft.name());
    hasPriorities = draft.transitions.stream().anyMatch(node -> node.label("priority").isPresent());
    hasTiming =
        draft.transitions.stream()
            .anyMatch(node -> node.child("rate").or(() -> node.child("timed")).isPresent());
  }

  static boolean takes(NetDraft draft) {
    return Stream.of(draft.places, draft.transitions, draft.arcs)
        .flatMap(List::stream)
        .flatMap(node -> node.children().stream())
        .anyMatch(label -> label.child("value").isPresent());
  }

  /** PIPE 5 gives its net no id. The earlier versions and Storm do. */
  static boolean isPipe5(NetDraft draft) {
    return draft.tag.attribute("id").isEmpty();
  }

  Model model() {
    boolean byId = namesDefinitionsById();
    for (Element label : draft.labels) {
      if (label.name().equals("definition")) {
        declare(label, byId && !label.attribute("id").isEmpty() ? "id" : "name");
      } else if (!NOTES.contains(label.name())) {
        labels.unknown(label);
      }
    }
    if (values.isColoured()) {
      net.colour(SET, values.colours().toArray(String[]::new));
    }
    draft.places.forEach(this::place);
    draft.transitions.forEach(this::transition);
    PipeArcs arcs =
        new PipeArcs(
            isPipe5, values, nodes, labels, new Wiring(nodes, labels, drawing, transitions));
    for (Element arc : draft.arcs) {
      allow(arc.without("arcpath"), "inscription", "type", "tagged", "exported");
      arcs.add(arc);
    }
    arcs.finish(transitions);
    return labels.finish(this::build);
  }

  private Model build() {
    Model model =
        drawing.attachTo(
            net.isColoured() ? context.service(Unfolder.class).model(net.coloured()) : net.build());
    // PIPE 5 renames a node by its id, and leaves the name that it had in its label.
    return isPipe5
        ? model.withFlattening(
            byIds ->
                new NodeAliases(
                    byIds, nodes.aliases(draft.places), nodes.aliases(draft.transitions)))
        : model;
  }

  /** PIPE 5 looks a rate parameter up by its id. A file that refers to no id goes by the names. */
  private boolean namesDefinitionsById() {
    List<String> ids =
        draft.labels.stream()
            .filter(label -> label.name().equals("definition"))
            .map(label -> label.attribute("id"))
            .toList();
    return isPipe5
        && draft.transitions.stream()
            .flatMap(transition -> transition.children().stream())
            .map(label -> label.attribute("rateDefinition"))
            .anyMatch(used -> !used.isEmpty() && ids.contains(used));
  }

  private void declare(Element element, String key) {
    Formula.Name name = new Formula.Name(element.attribute(key), element.location());
    Formula value = values.formula(element.attribute("expression"), element.location());
    if (PipeValues.readsMarking(value)) {
      net.let(name, value);
    } else {
      net.parameter(name, value);
    }
  }

  private void place(Element element) {
    allow(element, "initialMarking", "capacity", "tagged");
    PlaceBuilder place = net.place(nodes.nameOf(element));
    drawing.place(nodes.nameOf(element), element);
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

  private void transition(Element element) {
    allow(element, "rate", "timed", "infiniteServer", "priority", "orientation", "tagged");
    Formula.Name name = nodes.nameOf(element);
    TransitionBuilder transition = net.transition(name);
    transitions.put(element, transition);
    drawing.transition(name, element);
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
  private static Optional<Formula> definition(Element owner, String attribute) {
    return owner.children().stream()
        .filter(
            child -> child.name().equals("toolspecific") && !child.attribute(attribute).isEmpty())
        .findFirst()
        .map(child -> new Formula.Name(child.attribute(attribute), child.location()));
  }

  private boolean flag(Element owner, String label) {
    String value =
        owner
            .label(label)
            .or(() -> owner.child(label).map(Element::text).filter(text -> !text.isEmpty()))
            .orElse("false");
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      labels.report(
          owner.child(label).orElseThrow(),
          "<" + label + "> must be true or false, but is " + Names.quote(value),
          "");
    }
    return value.equalsIgnoreCase("true");
  }

  private void allow(Element element, String... read) {
    labels.allow(element, read);
    for (Element label : element.children()) {
      boolean misplaced =
          (!label.text().isEmpty() && !BARE.contains(label.name()))
              || !label.children().stream().allMatch(part -> IN_LABELS.contains(part.name()));
      if (List.of(read).contains(label.name()) && misplaced) {
        labels.report(
            label, "the value of <" + label.name() + "> must be in a <value> element", "");
      } else if (label.isOurs() || Element.isStochastic(label.xml())) {
        labels.report(label, "these data cannot be mixed with the labels of PIPE", "");
      }
    }
    if (flag(element, "tagged")) {
      labels.report(
          element, "tagged tokens are not read", "give the tagged token a colour of its own");
    }
  }
}
