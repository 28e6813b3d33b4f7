package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Turns a builder's declarations into a net, for one choice of parameters and measures. */
final class NetBinder {
  private final NetBuilder declarations;
  private final Model model;
  private final boolean parametersAreFinal;
  private final Faults faults = new Faults();

  /** Until the parameters are final, values that depend on them are not checked. */
  NetBinder(NetBuilder declarations, Model model, boolean parametersAreFinal) {
    this.declarations = declarations;
    this.model = model;
    this.parametersAreFinal = parametersAreFinal;
  }

  Net bind() {
    Map<String, PlaceBuilder> placeDrafts = faults.index("place", declarations.places, p -> p.name);
    List<Definition> definitions = new ArrayList<>(model.parameters());
    definitions.addAll(declarations.lets);
    definitions.addAll(declarations.variables);
    Scope scope =
        new Scope(
            faults,
            indices(placeDrafts.keySet()),
            faults.index("name", definitions, Definition::name),
            model.parameters(),
            declarations.variables,
            parametersAreFinal);
    List<Parameter> parameters = new ArrayList<>();
    List<Let> lets = new ArrayList<>();
    List<Variable> variables = new ArrayList<>();
    for (Definition definition : definitions) {
      Expression bound = scope.named(definition.name());
      if (bound instanceof Parameter parameter) {
        parameters.add(parameter);
      } else if (bound instanceof Let let) {
        lets.add(let);
      } else if (bound instanceof Variable variable) {
        variables.add(variable);
      }
    }
    bindEquations(scope);
    Map<String, Place> places = new LinkedHashMap<>();
    for (PlaceBuilder draft : placeDrafts.values()) {
      places.put(draft.name.text(), place(places.size(), draft, scope));
    }
    Map<String, TransitionBuilder> drafts =
        faults.index("transition", declarations.transitions, t -> t.name);
    TransitionBinder binder = new TransitionBinder(faults, scope, places, indices(drafts.keySet()));
    Map<String, Transition> transitions = new LinkedHashMap<>();
    for (TransitionBuilder draft : declarations.transitions) {
      transitions.putIfAbsent(draft.name.text(), new Transition(transitions.size(), draft, binder));
    }
    List<Measure> measures = new MeasureBinder(faults, scope, transitions, model).bind();
    faults.throwIfAny();
    return new Net(
        model.name(),
        parameters,
        lets,
        variables,
        List.copyOf(places.values()),
        List.copyOf(transitions.values()),
        measures);
  }

  private void bindEquations(Scope scope) {
    for (Definition equation :
        faults.index("equation of", declarations.equations, Definition::name).values()) {
      Expression slope = scope.resolve(Objects.requireNonNull(equation.formula()));
      Variable variable = scope.variable(equation.name());
      if (variable != null) {
        variable.equation = slope;
      }
    }
  }

  private Place place(int index, PlaceBuilder draft, Scope scope) {
    String name = Names.quote(draft.name.text());
    Formula start = Objects.requireNonNullElse(draft.initial, Formula.of(0));
    Expression initial = scope.count(start, "the initial marking of " + name, 0);
    if (draft.capacity == null) {
      return new Place(index, draft.name, initial, null);
    }
    Expression capacity = scope.count(draft.capacity, "the capacity of " + name, 0);
    double tokens = Math.rint(scope.checkable(initial).orElse(0));
    double room = Math.rint(scope.checkable(capacity).orElse(Double.POSITIVE_INFINITY));
    if (tokens > room) {
      faults.report(
          start.location(),
          name
              + " starts with "
              + Names.number(tokens)
              + " tokens, but its capacity is "
              + Names.number(room),
          "raise the capacity, or start with fewer tokens");
    }
    return new Place(index, draft.name, initial, capacity);
  }

  private static Map<String, Integer> indices(Set<String> names) {
    Map<String, Integer> indices = new LinkedHashMap<>();
    for (String name : names) {
      indices.put(name, indices.size());
    }
    return indices;
  }
}
