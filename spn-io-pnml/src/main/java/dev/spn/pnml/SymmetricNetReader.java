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
import dev.spn.pnml.symmetric.SortDeclarations;
import dev.spn.pnml.symmetric.TermReader;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Makes a coloured net from the elements of a symmetric one. */
final class SymmetricNetReader {
  private static final Pattern COLOURED =
      Pattern.compile("symmetric|highlevel|hlpn", Pattern.CASE_INSENSITIVE);

  private final NetElements elements;
  private final Context context;
  private final LabelReader labels;
  private final NodeIndex nodes;
  private final NetBuilder net;
  private final SortDeclarations sorts;
  private final IdentityHashMap<PnmlElement, TransitionBuilder> transitions =
      new IdentityHashMap<>();
  private final IdentityHashMap<PnmlElement, TermReader> terms = new IdentityHashMap<>();

  SymmetricNetReader(NetElements elements, Context context) {
    this.elements = elements;
    this.context = context;
    labels = new LabelReader(context);
    nodes = new NodeIndex(elements, labels);
    net = new NetBuilder(elements.name());
    sorts =
        new SortDeclarations(
            elements.labels.stream()
                .filter(label -> label.name().equals("declaration"))
                .map(PnmlElement::xml)
                .toList(),
            net);
  }

  static boolean accepts(NetElements elements) {
    return COLOURED.matcher(elements.tag.attribute("type")).find();
  }

  Model model() {
    elements.labels.stream()
        .filter(
            label ->
                !Set.of("declaration", "name", "graphics", "toolspecific").contains(label.name()))
        .forEach(labels::unknown);
    forEach(elements.places, this::place);
    forEach(elements.transitions, this::transition);
    forEach(elements.arcs, this::arc);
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

  private void forEach(List<PnmlElement> elements, Consumer<PnmlElement> step) {
    for (PnmlElement element : elements) {
      try {
        step.accept(element);
      } catch (ModelException e) {
        labels.problems.addAll(e.problems());
      }
    }
  }

  private void place(PnmlElement element) {
    labels.allowOnly(element, "type", "hlinitialMarking");
    PlaceBuilder place = net.place(nodes.nameOf(element));
    Optional<Formula> set = meaning(element, "type").flatMap(sorts::set);
    set.ifPresent(place::colours);
    TermReader own = new TermReader(sorts);
    List<Formula> run = new ArrayList<>();
    boolean subtracting = false;
    for (TermReader.Summand summand :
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
      Formula colour = TermReader.tuple(summand.colour(), summand.location());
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

  private void transition(PnmlElement element) {
    labels.allowOnly(element, "condition");
    if (element.children().stream().anyMatch(child -> PnmlElement.isStochastic(child.xml()))) {
      labels.report(
          element, "the stochastic labels of ProM and pm4py are not read in a symmetric net", "");
    }
    transitions.put(element, net.transition(nodes.nameOf(element)));
    TermReader own = new TermReader(sorts);
    terms.put(element, own);
    meaning(element, "condition").map(own::condition).ifPresent(builder(element)::when);
  }

  private void arc(PnmlElement arc) {
    labels.allowOnly(arc, "hlinscription");
    PnmlElement source = nodes.find(arc, "source").orElse(null);
    PnmlElement target = nodes.find(arc, "target").orElse(null);
    if (source == null || target == null) {
      return;
    }
    boolean input = source.name().equals("place");
    PnmlElement transition = input ? target : source;
    PnmlElement place = input ? source : target;
    if (!transition.name().equals("transition")
        || !place.name().equals("place")
        || !ArcReader.kind(arc).equals("normal")) {
      labels.report(
          arc,
          "an arc of a symmetric net must be a normal one, between a place and a transition",
          "");
      return;
    }
    List<TermReader.Summand> summands =
        meaning(arc, "hlinscription")
            .map(Objects.requireNonNull(terms.get(transition))::multiset)
            .orElse(List.of(new TermReader.Summand(List.of(), 1, false, arc.location())));
    for (TermReader.Summand summand : summands) {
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

  private TransitionBuilder builder(PnmlElement transition) {
    return Objects.requireNonNull(transitions.get(transition));
  }

  private static Optional<XmlElement> meaning(PnmlElement owner, String label) {
    return owner.xml().child(label).map(TermReader::structure);
  }
}
