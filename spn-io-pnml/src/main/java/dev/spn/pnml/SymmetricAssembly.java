package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.service.Context;
import dev.spn.api.service.Unfolder;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.XmlElement;
import dev.spn.pnml.symmetric.Sorts;
import dev.spn.pnml.symmetric.Terms;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Makes a coloured net from the elements of a symmetric one. */
final class SymmetricAssembly {
  private static final Pattern COLOURED =
      Pattern.compile("symmetric|highlevel|hlpn", Pattern.CASE_INSENSITIVE);

  private final NetDraft draft;
  private final Context context;
  private final Labels labels;
  private final NodeIndex nodes;
  private final NetBuilder net;
  private final Sorts sorts;
  private final IdentityHashMap<Element, TransitionBuilder> transitions = new IdentityHashMap<>();
  private final IdentityHashMap<Element, Terms> terms = new IdentityHashMap<>();

  SymmetricAssembly(NetDraft draft, Context context) {
    this.draft = draft;
    this.context = context;
    labels = new Labels(context);
    nodes = new NodeIndex(draft, labels);
    net = new NetBuilder(draft.name());
    sorts =
        new Sorts(
            draft.labels.stream()
                .filter(label -> label.name().equals("declaration"))
                .map(Element::xml)
                .toList(),
            net);
  }

  static boolean takes(NetDraft draft) {
    return COLOURED.matcher(draft.tag.attribute("type")).find();
  }

  Model model() {
    draft.labels.stream()
        .filter(
            label ->
                !Set.of("declaration", "name", "graphics", "toolspecific").contains(label.name()))
        .forEach(labels::unknown);
    forEach(draft.places, this::place);
    forEach(draft.transitions, this::transition);
    forEach(draft.arcs, this::arc);
    if (!labels.problems.isEmpty()) {
      throw new ModelException(labels.problems);
    }
    terms.forEach(
        (transition, own) ->
            own.variables
                .values()
                .forEach(
                    variable ->
                        builder(transition)
                            .variable(sorts.name(variable), sorts.setOf(variable).orElseThrow())));
    return context.service(Unfolder.class).model(net.coloured());
  }

  private void forEach(List<Element> elements, Consumer<Element> step) {
    for (Element element : elements) {
      try {
        step.accept(element);
      } catch (ModelException e) {
        labels.problems.addAll(e.problems());
      }
    }
  }

  private void place(Element element) {
    labels.allow(element, "type", "hlinitialMarking");
    PlaceBuilder place = net.place(nodes.nameOf(element));
    Optional<Formula> set = meaning(element, "type").flatMap(sorts::set);
    set.ifPresent(place::colours);
    Terms own = new Terms(sorts);
    List<Formula> run = new ArrayList<>();
    boolean subtracting = false;
    for (Terms.Summand summand :
        meaning(element, "hlinitialMarking").map(own::multiset).orElse(List.of())) {
      if (set.isEmpty() != summand.colour().isEmpty()) {
        throw new ModelException(
            summand.location(), "these tokens are not of the place's sort", "");
      }
      if (summand.subtracts() != subtracting) {
        Formula before = joined(run, subtracting);
        run = new ArrayList<>(List.of(before));
        subtracting = summand.subtracts();
      }
      Formula count = Formula.of((double) summand.count());
      Formula colour = Terms.tuple(summand.colour(), summand.location());
      run.add(set.isEmpty() ? count : summand.count() == 1 ? colour : count.times(colour));
    }
    if (!own.variables.isEmpty()) {
      labels.report(element, "the initial marking of this place has a variable in it", "");
    }
    if (!run.isEmpty()) {
      place.tokens(joined(run, subtracting));
    }
  }

  private static Formula joined(List<Formula> run, boolean subtracting) {
    return run.size() == 1
        ? run.get(0)
        : new Formula.Operation(
            subtracting ? Operator.SUBTRACT : Operator.ADD, run, run.get(0).location());
  }

  private void transition(Element element) {
    labels.allow(element, "condition");
    if (element.children().stream().anyMatch(child -> Element.isStochastic(child.xml()))) {
      labels.report(
          element, "the stochastic labels of ProM and pm4py are not read in a symmetric net", "");
    }
    transitions.put(element, net.transition(nodes.nameOf(element)));
    Terms own = new Terms(sorts);
    terms.put(element, own);
    meaning(element, "condition").map(own::condition).ifPresent(builder(element)::when);
  }

  private void arc(Element arc) {
    labels.allow(arc, "hlinscription");
    Element source = nodes.find(arc, "source").orElse(null);
    Element target = nodes.find(arc, "target").orElse(null);
    if (source == null || target == null) {
      return;
    }
    boolean input = source.name().equals("place");
    Element transition = input ? target : source;
    Element place = input ? source : target;
    if (!transition.name().equals("transition")
        || !place.name().equals("place")
        || !Wiring.kind(arc).equals("normal")) {
      labels.report(
          arc,
          "an arc of a symmetric net must be a normal one, between a place and a transition",
          "");
      return;
    }
    List<Terms.Summand> summands =
        meaning(arc, "hlinscription")
            .map(Objects.requireNonNull(terms.get(transition))::multiset)
            .orElse(List.of(new Terms.Summand(List.of(), 1, false, arc.location())));
    for (Terms.Summand summand : summands) {
      Formula.Tokens tokens =
          new Formula.Tokens(nodes.nameOf(place), summand.colour(), summand.location());
      builder(transition)
          .arc(
              new ColouredNet.ArcDeclaration(
                  input ? Layout.Role.INPUT : Layout.Role.OUTPUT,
                  tokens,
                  new Formula.Literal((double) summand.count(), summand.location()),
                  summand.subtracts()));
    }
  }

  private TransitionBuilder builder(Element transition) {
    return Objects.requireNonNull(transitions.get(transition));
  }

  private static Optional<XmlElement> meaning(Element owner, String label) {
    return owner.xml().child(label).map(Terms::structure);
  }
}
