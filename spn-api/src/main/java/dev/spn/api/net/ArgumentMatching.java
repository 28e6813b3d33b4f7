package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Matches the positional and named arguments of an instance to those that its component declares.
 */
final class ArgumentMatching {
  private ArgumentMatching() {}

  /**
   * Returns the formula given for each argument's name. An argument that does not fit is reported
   * and left out.
   *
   * @param here marks a location with the enclosing instance, for error messages
   */
  static Map<String, Formula> match(
      InstanceBuilder instance, UnaryOperator<Location> here, ProblemCollector problems) {
    Component component = instance.component;
    List<String> names = component.slots.stream().map(slot -> slot.name().text()).toList();
    Map<String, Formula> given = new HashMap<>();
    for (int i = 0; i < Math.min(names.size(), instance.inOrder.size()); i++) {
      given.put(names.get(i), instance.inOrder.get(i));
    }
    if (instance.inOrder.size() > names.size()) {
      problems.report(
          here.apply(instance.inOrder.get(names.size()).location()),
          component.name
              + " takes "
              + names.size()
              + (names.size() == 1 ? " argument" : " arguments")
              + ", not "
              + instance.inOrder.size(),
          usage(component));
    }
    boolean misnamed = false;
    for (Definition named : instance.byName) {
      String name = named.name().text();
      Location at = here.apply(named.name().location());
      if (!names.contains(name)) {
        misnamed = true;
        problems.report(
            at, component.name + " has no argument " + Names.quote(name), usage(component));
      } else if (given.putIfAbsent(name, Objects.requireNonNull(named.formula())) != null) {
        problems.report(
            at, "the argument " + Names.quote(name) + " is given twice", usage(component));
      }
    }
    for (Component.Slot slot : component.slots) {
      Formula value = given.get(slot.name().text());
      if (value == null && slot.defaultValue() == null && !misnamed) {
        problems.report(
            here.apply(instance.name.location()),
            "the instance "
                + Names.quote(instance.name.text())
                + " lacks the argument "
                + Names.quote(slot.name().text()),
            usage(component));
      } else if (value != null
          && slot.kind() != Component.Kind.VALUE
          && !(value instanceof Formula.Name)) {
        problems.report(
            here.apply(value.location()),
            "the argument "
                + Names.quote(slot.name().text())
                + " must be the name of a "
                + slot.kind().name().toLowerCase(Locale.ROOT)
                + ", not "
                + value,
            usage(component));
        given.remove(slot.name().text());
      }
    }
    return given;
  }

  private static String usage(Component component) {
    return "it is declared as " + component;
  }
}
