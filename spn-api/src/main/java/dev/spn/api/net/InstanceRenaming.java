package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Turns the names of a component into those of one instance in the flat net. */
final class InstanceRenaming {
  /** The flat names of the places and the variables that were passed in. */
  final Map<String, String> sharedPlaces = new HashMap<>();

  final Map<String, String> sharedVariables = new HashMap<>();

  private final Component component;
  private final LocalNames locals;

  /** The functions and colour sets of the net, whose names win over those of the language. */
  private final Set<String> netFunctions;

  private final Location.Instance instance;
  private final ProblemCollector problems;

  /** The name is the instance's full dotted name. */
  InstanceRenaming(
      Formula.Name name,
      Component component,
      LocalNames locals,
      Set<String> netFunctions,
      ProblemCollector problems) {
    this.netFunctions = netFunctions;
    this.component = component;
    this.locals = locals;
    this.problems = problems;
    instance = new Location.Instance(name.text(), component.name.text(), name.location());
  }

  /** The flat name of something that the component itself declares. */
  Formula.Name own(Formula.Name name) {
    return new Formula.Name(instance.name() + "." + name.text(), here(name.location()));
  }

  Formula.Name place(Formula.Name name) {
    String shared = sharedPlaces.get(name.text());
    if (shared != null) {
      return new Formula.Name(shared, here(name.location()));
    }
    if (!locals.places.contains(name.text()) && !locals.isInAnInstance(name.text())) {
      String near = Names.suggest(name.text(), locals.places);
      problems.report(
          here(name.location()),
          "no place of " + component.name + " is named " + Names.quote(name.text()),
          near.startsWith("did")
              ? near
              : "to share one from outside, pass it in: component "
                  + component.name
                  + "(place "
                  + name
                  + ")");
    }
    return own(name);
  }

  /**
   * The flat name of a parameter, a let or a variable. A name that the component does not declare
   * refers to the net's.
   */
  Formula.Name value(Formula.Name name) {
    String shared = sharedVariables.get(name.text());
    return shared == null
            && (locals.values.contains(name.text()) || locals.isInAnInstance(name.text()))
        ? own(name)
        : new Formula.Name(shared == null ? name.text() : shared, here(name.location()));
  }

  Formula formula(Formula formula) {
    return formula(formula, List.of());
  }

  /** Renames within a formula. The bound colour variables hide other names, and are left alone. */
  Formula formula(Formula formula, List<ColouredNet.Variable> bound) {
    return rewrite(
        formula,
        name ->
            bound.stream().anyMatch(variable -> variable.name().text().equals(name.text()))
                ? name
                : value(name));
  }

  Formula measure(Formula formula) {
    return rewrite(
        formula, name -> locals.measures.contains(name.text()) ? own(name) : value(name));
  }

  /**
   * Renames a reference to transitions: a name, a list of names, or a call that picks some
   * bindings.
   */
  Formula transitions(Formula formula, UnaryOperator<Formula> colours) {
    return nodes(formula, this::own, colours);
  }

  private Formula nodes(
      Formula formula, UnaryOperator<Formula.Name> flat, UnaryOperator<Formula> colours) {
    if (formula instanceof Formula.Name name) {
      return flat.apply(name);
    }
    if (formula instanceof Formula.Call call) {
      return new Formula.Call(
          flat.apply(call.function()),
          call.arguments().stream().map(colours).toList(),
          here(call.location()));
    }
    return formula instanceof Formula.Sequence list
        ? new Formula.Sequence(
            list.items().stream().map(item -> nodes(item, flat, colours)).toList(),
            here(list.location()))
        : colours.apply(formula);
  }

  private boolean isOfTheLanguage(Formula formula) {
    return formula instanceof Formula.Call call
        && !locals.functions.contains(call.function().text())
        && !netFunctions.contains(call.function().text());
  }

  Location here(Location location) {
    return new Location(
        location.source(), location.line(), location.column(), location.length(), instance);
  }

  private Formula rewrite(Formula formula, UnaryOperator<Formula.Name> names) {
    if (formula instanceof Formula.Name name) {
      return names.apply(name);
    }
    if (formula instanceof Formula.Literal literal) {
      return new Formula.Literal(literal.value(), here(formula.location()));
    }
    List<Formula> parts = new ArrayList<>();
    Query.Kind kind = isOfTheLanguage(formula) ? MeasureBinder.kind((Formula.Call) formula) : null;
    Quantity.Kind quantity =
        isOfTheLanguage(formula) ? StatisticBinder.quantityKind(formula) : null;
    boolean countsFirings =
        quantity == Quantity.Kind.COUNT || (kind != null && kind.countsFirings());
    for (Formula part : formula.parts()) {
      if (quantity == Quantity.Kind.RESPONSE) {
        parts.add(nodes(part, this::place, this::formula));
      } else if (countsFirings && parts.isEmpty()) {
        parts.add(transitions(part, this::formula));
      } else {
        parts.add(kind == null ? rewrite(part, names) : formula(part));
      }
    }
    Location location = here(formula.location());
    if (formula instanceof Formula.Operation operation) {
      return new Formula.Operation(operation.operator(), parts, location);
    }
    if (formula instanceof Formula.Tokens tokens) {
      return new Formula.Tokens(place(tokens.place()), parts, location);
    }
    return formula instanceof Formula.Call call
        ? new Formula.Call(function(call.function()), parts, location)
        : new Formula.Sequence(parts, location);
  }

  private Formula.Name function(Formula.Name name) {
    return locals.functions.contains(name.text()) || locals.isInAnInstance(name.text())
        ? own(name)
        : new Formula.Name(name.text(), here(name.location()));
  }
}
