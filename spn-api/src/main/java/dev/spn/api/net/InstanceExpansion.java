package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Replaces every instance in a net by a copy of its component's declarations, under dotted names
 * such as {@code A.Up}. The time is linear in the size of the result.
 */
final class InstanceExpansion {
  private static final int MAX_DEPTH = 400;

  private final NetBuilder root;
  private final NetBuilder flat;
  private final ProblemCollector problems = new ProblemCollector();
  private final Map<Component, LocalNames> locals = new HashMap<>();
  private final Set<String> functions = new HashSet<>();
  private final List<Definition> arguments = new ArrayList<>();
  private final List<Formula.Name> passedPlaces = new ArrayList<>();
  private final List<Formula.Name> passedVariables = new ArrayList<>();
  private final Map<String, Formula> definitions = new HashMap<>();
  private final Map<String, Boolean> constant = new HashMap<>();

  InstanceExpansion(NetBuilder root) {
    this.root = root;
    flat = new NetBuilder(root.name);
    root.cases.forEach(let -> functions.add(let.name().text()));
    root.colours.forEach(set -> functions.add(set.name().text()));
  }

  NetBuilder flatten() {
    flat.parameters.addAll(root.parameters);
    flat.colours.addAll(root.colours);
    flat.cases.addAll(root.cases);
    flat.lets.addAll(root.lets);
    flat.variables.addAll(root.variables);
    flat.equations.addAll(root.equations);
    flat.places.addAll(root.places);
    flat.transitions.addAll(root.transitions);
    flat.measures.addAll(root.measures);
    addInstances(root, null);
    problems.throwIfAny();
    requireAll("place", passedPlaces, flat.places.stream().map(place -> place.name));
    requireAll("variable", passedVariables, flat.variables.stream().map(Definition::name));
    problems.throwIfAny();
    declareArguments();
    flat.built = true;
    return flat;
  }

  private void addInstances(NetBuilder owner, @Nullable InstanceRenaming outer) {
    for (InstanceBuilder instance :
        problems.index("instance", owner.instances, each -> each.name).values()) {
      Component component = instance.component;
      InstanceRenaming inner =
          new InstanceRenaming(
              outer == null ? instance.name : outer.own(instance.name),
              component,
              locals.computeIfAbsent(component, key -> new LocalNames(key, problems)),
              functions,
              problems);
      pass(instance, outer, inner);
      component.body().built = true;
      copy(component.body(), inner);
      addInstances(component.body(), inner);
    }
  }

  private void pass(
      InstanceBuilder instance, @Nullable InstanceRenaming outer, InstanceRenaming inner) {
    Map<String, Formula> given =
        ArgumentMatching.match(
            instance, outer == null ? UnaryOperator.identity() : outer::here, problems);
    for (Component.Slot slot : instance.component.slots) {
      if (slot.kind() != Component.Kind.VALUE
          && given.get(slot.name().text()) instanceof Formula.Name name) {
        boolean place = slot.kind() == Component.Kind.PLACE;
        Formula.Name passed = outer == null ? name : place ? outer.place(name) : outer.value(name);
        (place ? passedPlaces : passedVariables).add(passed);
        (place ? inner.sharedPlaces : inner.sharedVariables).put(slot.name().text(), passed.text());
      }
    }
    for (Component.Slot slot : instance.component.slots) {
      Formula value = given.get(slot.name().text());
      if (slot.kind() == Component.Kind.VALUE && value != null) {
        arguments.add(
            new Definition(inner.own(slot.name()), outer == null ? value : outer.formula(value)));
      } else if (slot.defaultValue() != null) {
        arguments.add(new Definition(inner.own(slot.name()), inner.formula(slot.defaultValue())));
      }
    }
  }

  private void copy(NetBuilder body, InstanceRenaming names) {
    copy(body.parameters, flat.parameters, names::own, names::formula);
    copy(body.lets, flat.lets, names::own, names::formula);
    copy(body.variables, flat.variables, names::own, names::formula);
    copy(body.equations, flat.equations, names::value, names::formula);
    copy(body.measures, flat.measures, names::own, names::measure);
    for (ColouredNet.LetDeclaration let : body.cases) {
      flat.let(
          names.own(let.name()),
          variables(let.arguments(), names),
          names.formula(let.formula(), let.arguments()));
    }
    for (PlaceBuilder place : body.places) {
      PlaceBuilder copy = flat.place(names.own(place.name));
      copy.initial = optional(place.initial, names::formula);
      copy.capacity = optional(place.capacity, names::formula);
      copy.colours = optional(place.colours, names::formula);
    }
    body.transitions.forEach(transition -> copy(transition, names));
  }

  private void copy(TransitionBuilder transition, InstanceRenaming names) {
    UnaryOperator<Formula> formulas = formula -> names.formula(formula, transition.variables);
    TransitionBuilder copy = flat.transition(names.own(transition.name));
    new ColouredNet.TransitionDeclaration(transition).copyTiming(copy, formulas);
    if (copy.delay != null) {
      copy.delay =
          new Formula.Call(
              copy.delay.function(), copy.delay.arguments(), names.here(copy.delay.location()));
    }
    copy.assignments.replaceAll(each -> new Definition(names.value(each.name()), each.formula()));
    copy.variables.addAll(variables(transition.variables, names));
    for (ColouredNet.ArcDeclaration arc : transition.arcs) {
      copy.arc(
          new ColouredNet.ArcDeclaration(
              arc.role(),
              (Formula.Tokens) formulas.apply(arc.tokens()),
              formulas.apply(arc.weight()),
              arc.subtracts()));
    }
    transition.resets.forEach(other -> copy.resets(names.transitions(other, formulas)));
    transition.guards.forEach(guard -> copy.when(formulas.apply(guard)));
    copy.seed = optional(transition.seed, formulas);
  }

  private static void copy(
      List<Definition> from,
      List<Definition> to,
      UnaryOperator<Formula.Name> names,
      UnaryOperator<Formula> formulas) {
    for (Definition each : from) {
      to.add(new Definition(names.apply(each.name()), optional(each.formula(), formulas)));
    }
  }

  private static List<ColouredNet.Variable> variables(
      List<ColouredNet.Variable> variables, InstanceRenaming names) {
    return variables.stream()
        .map(each -> new ColouredNet.Variable(each.name(), optional(each.set(), names::formula)))
        .toList();
  }

  private static @Nullable Formula optional(
      @Nullable Formula formula, UnaryOperator<Formula> formulas) {
    return formula == null ? null : formulas.apply(formula);
  }

  private void requireAll(String kind, List<Formula.Name> passed, Stream<Formula.Name> declared) {
    if (!passed.isEmpty()) {
      Set<String> known =
          declared.map(Formula.Name::text).collect(Collectors.toCollection(LinkedHashSet::new));
      passed.stream()
          .filter(name -> !known.contains(name.text()))
          .forEach(name -> problems.unknown(kind, name, known));
    }
  }

  /**
   * A constant argument becomes a parameter, so that it can be set, swept and used in a
   * sensitivity. Any other argument becomes a let.
   */
  private void declareArguments() {
    flat.parameters.forEach(parameter -> constant.put(parameter.name().text(), true));
    arguments.forEach(
        each -> definitions.put(each.name().text(), Objects.requireNonNull(each.formula())));
    // Parameters are evaluated without the lets, so an argument that names a let cannot be one.
    flat.lets.forEach(let -> constant.put(let.name().text(), false));
    for (Definition argument : arguments) {
      (isConstant(argument.name(), 0) ? flat.parameters : flat.lets).add(argument);
    }
  }

  private boolean isConstant(Formula formula, int depth) {
    if (formula instanceof Formula.Name name) {
      Boolean known = constant.putIfAbsent(name.text(), false);
      if (known == null) {
        Formula definition = definitions.get(name.text());
        known = definition != null && depth < MAX_DEPTH && isConstant(definition, depth + 1);
        constant.put(name.text(), known);
      }
      return known;
    }
    if (formula instanceof Formula.Tokens
        || formula instanceof Formula.Sequence
        || (formula instanceof Formula.Call call
            && Stream.of(Operator.values())
                .noneMatch(each -> each.symbol().equals(call.function().text())))) {
      return false;
    }
    for (Formula part : formula.parts()) {
      if (!isConstant(part, depth + 1)) {
        return false;
      }
    }
    return true;
  }
}
