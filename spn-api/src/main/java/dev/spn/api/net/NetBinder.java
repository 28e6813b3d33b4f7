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
  private final ProblemCollector problems = new ProblemCollector();

  /**
   * A builder checks its model once with {@code parametersAreFinal} false. That skips the checks of
   * values that depend on parameters, since the user may still set those.
   */
  NetBinder(NetBuilder declarations, Model model, boolean parametersAreFinal) {
    this.declarations = declarations;
    this.model = model;
    this.parametersAreFinal = parametersAreFinal;
  }

  Net bind() {
    Map<String, PlaceBuilder> placeDrafts =
        problems.index("place", declarations.places, p -> p.name);
    List<Definition> definitions = new ArrayList<>(model.parameters());
    definitions.addAll(declarations.lets);
    definitions.addAll(declarations.variables);
    NameResolver resolver =
        new NameResolver(
            problems,
            indices(placeDrafts.keySet()),
            problems.index("name", definitions, Definition::name),
            model.parameters(),
            declarations.variables,
            parametersAreFinal);
    List<Parameter> parameters = new ArrayList<>();
    List<Let> lets = new ArrayList<>();
    List<Variable> variables = new ArrayList<>();
    for (Definition definition : definitions) {
      Expression bound = resolver.named(definition.name());
      if (bound instanceof Parameter parameter) {
        parameters.add(parameter);
      } else if (bound instanceof Let let) {
        lets.add(let);
      } else if (bound instanceof Variable variable) {
        variables.add(variable);
      }
    }
    bindEquations(resolver);
    Map<String, Place> places = new LinkedHashMap<>();
    for (PlaceBuilder draft : placeDrafts.values()) {
      places.put(draft.name.text(), place(places.size(), draft, resolver));
    }
    Map<String, TransitionBuilder> drafts =
        problems.index("transition", declarations.transitions, t -> t.name);
    TransitionBinder binder =
        new TransitionBinder(problems, resolver, places, indices(drafts.keySet()));
    Map<String, Transition> transitions = new LinkedHashMap<>();
    for (TransitionBuilder draft : declarations.transitions) {
      transitions.putIfAbsent(draft.name.text(), new Transition(transitions.size(), draft, binder));
    }
    ArgumentBinder arguments = new ArgumentBinder(problems, resolver, places, transitions);
    List<Measure> measures = new MeasureBinder(problems, resolver, arguments, model).bind();
    problems.throwIfAny();
    return new Net(
        model.name(),
        parameters,
        lets,
        variables,
        List.copyOf(places.values()),
        List.copyOf(transitions.values()),
        measures);
  }

  private void bindEquations(NameResolver resolver) {
    for (Definition equation :
        problems.index("equation of", declarations.equations, Definition::name).values()) {
      Expression slope = resolver.resolve(Objects.requireNonNull(equation.formula()));
      Variable variable = resolver.variable(equation.name());
      if (variable != null) {
        variable.equation = slope;
      }
    }
  }

  private Place place(int index, PlaceBuilder draft, NameResolver resolver) {
    String name = Names.quote(draft.name.text());
    Formula start = Objects.requireNonNullElse(draft.initial, Formula.of(0));
    Expression initial = resolver.count(start, "the initial marking of " + name, 0);
    if (draft.capacity == null) {
      return new Place(index, draft.name, initial, null);
    }
    Expression capacity = resolver.count(draft.capacity, "the capacity of " + name, 0);
    double tokens = Math.rint(resolver.finalValue(initial).orElse(0));
    double room = Math.rint(resolver.finalValue(capacity).orElse(Double.POSITIVE_INFINITY));
    if (tokens > room) {
      problems.report(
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
