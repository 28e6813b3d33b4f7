package dev.spn.cpn.unfolding;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Definition;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.service.Context;
import dev.spn.api.service.Unfolder;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import dev.spn.api.text.MeasureCalls;
import dev.spn.cpn.colour.Binding;
import dev.spn.cpn.colour.StaticEvaluator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Unfolds a coloured net once, for a model's parameters and wanted measures. */
public final class Unfolding {
  /**
   * The step between the seeds of one transition's bindings. It is large, so that they do not meet
   * the seeds of other transitions.
   */
  private static final double SEED_STRIDE = 0x1p32;

  private final ColouredNet net;
  private final Model model;
  private final StaticEvaluator evaluator;
  private final FlatPlaceIndex places;
  private final NetBuilder flat;
  private final List<Problem> problems = new ArrayList<>();

  /** Offers the service to the other modules. */
  public static final class Provider implements ServiceProvider<Unfolder> {
    @Override
    public Class<Unfolder> type() {
      return Unfolder.class;
    }

    @Override
    public Unfolder create(Context context) {
      return net ->
          Model.of(net.name(), net.parameters(), net.measures(), model -> unfold(net, model))
              .withAttachment(ColouredNet.class, net);
    }
  }

  private Unfolding(ColouredNet net, Model model) {
    this.net = net;
    this.model = model;
    evaluator = new StaticEvaluator(net, model);
    places = new FlatPlaceIndex(evaluator);
    flat = new NetBuilder(model.name());
  }

  /**
   * The flat net. The parameters and the measures are the model's, not those that were declared.
   */
  public static Net unfold(ColouredNet net, Model model) {
    return new Unfolding(net, model).unfold();
  }

  private Net unfold() {
    forEach(net.colours(), set -> evaluator.colourSets.set(set.name()));
    forEach(net.places(), places::declare);
    BindingSearch bindings = new BindingSearch(evaluator, places);
    forEach(net.transitions(), bindings::declare);
    List<FlatTransition> kept = bindings.kept();
    FlatTransitionIndex transitions = new FlatTransitionIndex(evaluator, net, kept);
    FormulaSpecialiser specialiser = new FormulaSpecialiser(evaluator, places, transitions, flat);
    model.parameters().forEach(parameter -> flat.parameter(parameter.name(), parameter.formula()));
    forEach(places.all(), family -> addPlaces(family, specialiser));
    forEach(net.lets(), let -> addLet(let, specialiser));
    Function<Definition, Formula> flatten =
        each -> specialiser.apply(Objects.requireNonNull(each.formula()), Binding.NONE);
    forEach(net.variables(), variable -> flat.variable(variable.name(), flatten.apply(variable)));
    forEach(net.equations(), equation -> flat.equation(equation.name(), flatten.apply(equation)));
    Map<ColouredNet.TransitionDeclaration, List<FlatTransition>> byDeclaration = new HashMap<>();
    kept.forEach(
        transition ->
            byDeclaration
                .computeIfAbsent(transition.declaration, key -> new ArrayList<>())
                .add(transition));
    forEach(
        net.transitions(),
        declaration -> {
          requireKnownNames(declaration);
          List<FlatTransition> own = byDeclaration.getOrDefault(declaration, List.of());
          IntStream.range(0, own.size())
              .forEach(i -> addTransition(own.get(i), i, specialiser, transitions));
        });
    addMeasures(specialiser);
    Model unbound = flat.build().only(model.wantedMeasures().toArray(new String[0]));
    evaluator.cancellation.now();
    return unbound.net();
  }

  /** Applies a step to every item and collects their errors, which it then throws together. */
  private <T> void forEach(Collection<T> items, Consumer<T> step) {
    for (T item : items) {
      try {
        step.accept(item);
      } catch (ModelException e) {
        problems.addAll(e.problems());
        if (String.valueOf(e.getMessage()).contains("the unfolding has")) {
          break;
        }
      }
    }
    if (!problems.isEmpty()) {
      throw new ModelException(problems);
    }
  }

  private void addPlaces(PlaceFamily family, FormulaSpecialiser specialiser) {
    Location location = family.declaration.name().location();
    Formula capacity = family.declaration.capacity();
    List<Formula> total = new ArrayList<>();
    for (FlatPlace place : family.kept()) {
      List<Formula> initial =
          place.initial.stream().map(term -> specialiser.apply(term, Binding.NONE)).toList();
      total.addAll(initial);
      PlaceBuilder builder =
          flat.place(place.name).tokens(FormulaSpecialiser.sum(initial, location));
      if (capacity != null && !family.hasTotal()) {
        builder.capacity(specialiser.apply(capacity, Binding.NONE));
      }
    }
    if (capacity != null && family.hasTotal()) {
      flat.place(family.declaration.name())
          .tokens(FormulaSpecialiser.sum(total, location))
          .capacity(specialiser.apply(capacity, Binding.NONE));
    }
  }

  private void addLet(ColouredNet.LetDeclaration let, FormulaSpecialiser specialiser) {
    if (!let.arguments().isEmpty()) {
      requireKnown(let.formula(), let.arguments());
    } else if (!evaluator.terms.isSymbolic(let.name(), Binding.NONE)) {
      flat.let(let.name(), specialiser.apply(let.formula(), Binding.NONE));
    }
  }

  private void addTransition(
      FlatTransition transition,
      int number,
      FormulaSpecialiser specialiser,
      FlatTransitionIndex transitions) {
    ColouredNet.TransitionDeclaration declaration = transition.declaration;
    UnaryOperator<Formula> forBinding = formula -> specialiser.apply(formula, transition.binding);
    TransitionBuilder builder = flat.transition(transition.name);
    declaration.copyTiming(builder, forBinding);
    for (FlatTransition.FlatArc arc : transition.arcs) {
      Formula weight = forBinding.apply(arc.weight());
      addArc(builder, arc.role(), arc.place().name, weight);
      if (arc.family().hasTotal() && arc.role() != Layout.Role.INHIBITOR) {
        addArc(builder, arc.role(), arc.family().declaration.name(), weight);
      }
    }
    List<Formula> conditions = new ArrayList<>(declaration.guard().stream().toList());
    for (ColouredNet.ArcDeclaration arc : declaration.arcs()) {
      if (arc.tokens().colours().isEmpty() && !places.family(arc.tokens().place()).sets.isEmpty()) {
        conditions.add(arc.tokens().combine(Operator.LESS, arc.weight()));
      }
    }
    conditions.stream()
        .reduce((a, b) -> a.combine(Operator.AND, b))
        .map(forBinding)
        .filter(guard -> !(guard instanceof Formula.Literal truth && truth.value() == 1))
        .ifPresent(builder::when);
    declaration
        .resets()
        .forEach(other -> transitions.named(other, transition.binding).forEach(builder::resets));
    declaration
        .seed()
        .map(forBinding)
        .ifPresent(
            seed ->
                builder.seed(
                    number == 0
                        ? seed
                        : seed.combine(Operator.ADD, Formula.of(number * SEED_STRIDE))));
  }

  private static void addArc(
      TransitionBuilder transition, Layout.Role role, Formula.Name place, Formula weight) {
    transition.arc(
        new ColouredNet.ArcDeclaration(
            role, new Formula.Tokens(place, List.of(), place.location()), weight, false));
  }

  /** Adds the wanted measures, and those that they name. */
  private void addMeasures(FormulaSpecialiser specialiser) {
    Map<String, Definition> declared = new HashMap<>();
    forEach(
        model.measures(),
        measure -> {
          if (declared.put(measure.name().text(), measure) != null) {
            throw new ModelException(
                measure.name().location(),
                "the measure " + Names.quote(measure.name().text()) + " is declared twice",
                "rename one");
          }
        });
    for (List<String> names = model.wantedMeasures(); !names.isEmpty(); ) {
      List<String> named = new ArrayList<>();
      forEach(
          names.stream().map(declared::remove).filter(Objects::nonNull).toList(),
          measure -> {
            Formula formula =
                specialiser.apply(Objects.requireNonNull(measure.formula()), Binding.NONE);
            flat.measure(measure.name(), formula);
            namesIn(formula).forEach(name -> named.add(name.text()));
          });
      names = named;
    }
  }

  /**
   * Checks the names in a transition here, since one with no binding left never reaches the flat
   * net's checks.
   */
  private void requireKnownNames(ColouredNet.TransitionDeclaration transition) {
    UnaryOperator<Formula> check =
        formula -> {
          requireKnown(formula, transition.variables());
          return formula;
        };
    transition.guard().ifPresent(guard -> requireKnown(guard, transition.variables()));
    transition.copyTiming(new NetBuilder("").transition(""), check);
  }

  private void requireKnown(Formula formula, List<ColouredNet.Variable> variables) {
    if (formula instanceof Formula.Call call
        && MeasureCalls.namesTransitions(call)
        && evaluator.cases(call.function().text()) == null) {
      return;
    }
    if (formula instanceof Formula.Tokens tokens) {
      places.family(tokens.place());
    }
    if (formula instanceof Formula.Name name) {
      String text = name.text();
      List<String> known =
          new ArrayList<>(variables.stream().map(variable -> variable.name().text()).toList());
      if (!known.contains(text)
          && !text.equals("all")
          && !evaluator.isValue(text)
          && !evaluator.colourSets.isColour(text)
          && !evaluator.colourSets.isSet(text)) {
        known.addAll(evaluator.names());
        known.addAll(evaluator.colourSets.names());
        throw new ModelException(
            name.location(),
            "no parameter, let, variable or colour is named " + Names.quote(text),
            Names.suggest(text, known));
      }
    }
    formula.parts().forEach(part -> requireKnown(part, variables));
  }

  /** The names that a formula holds, except those of functions and places. */
  public static Stream<Formula.Name> namesIn(Formula formula) {
    return formula instanceof Formula.Name name
        ? Stream.of(name)
        : formula.parts().stream().flatMap(Unfolding::namesIn);
  }
}
