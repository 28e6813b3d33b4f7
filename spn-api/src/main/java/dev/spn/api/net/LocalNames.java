package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The names that a component declares, in each name space. */
final class LocalNames {
  final Set<String> values = new HashSet<>();
  final Set<String> functions = new HashSet<>();
  final Set<String> measures = new HashSet<>();
  final Set<String> places = new LinkedHashSet<>();
  private final Set<String> instances = new HashSet<>();

  LocalNames(Component component, ProblemCollector problems) {
    NetBuilder body = component.body();
    List<Formula.Name> declared = new ArrayList<>();
    for (List<Definition> list : List.of(body.parameters, body.lets, body.variables)) {
      list.forEach(definition -> declared.add(definition.name()));
    }
    List<Formula.Name> ownPlaces = new ArrayList<>();
    body.places.forEach(place -> ownPlaces.add(place.name));
    for (Component.Slot slot :
        problems.index("argument", component.slots, Component.Slot::name).values()) {
      (slot.kind() == Component.Kind.PLACE ? ownPlaces : declared).add(0, slot.name());
    }
    values.addAll(problems.index("name", declared, Function.identity()).keySet());
    body.cases.forEach(let -> functions.add(let.name().text()));
    places.addAll(problems.index("place", ownPlaces, Function.identity()).keySet());
    body.measures.forEach(measure -> measures.add(measure.name().text()));
    body.instances.forEach(instance -> instances.add(instance.name.text()));
    for (Definition set : body.colours) {
      problems.report(
          set.name().location(), "a component cannot declare a colour set", "declare it outside");
    }
  }

  /** Whether a name starts with that of one of the component's instances. */
  boolean isInAnInstance(String name) {
    for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
      if (instances.contains(name.substring(0, dot))) {
        return true;
      }
    }
    return false;
  }
}
