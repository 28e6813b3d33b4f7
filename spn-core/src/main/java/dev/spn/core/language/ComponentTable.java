package dev.spn.core.language;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Component;
import dev.spn.api.net.Definition;
import dev.spn.api.net.InstanceBuilder;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A model's components by name. Instances are linked to them after parsing, since an instance may
 * come before its component.
 */
final class ComponentTable {
  private final List<Problem> problems;
  private final Map<String, Declared> declared = new LinkedHashMap<>();
  private final List<Use> uses = new ArrayList<>();

  private record Declared(Formula.Name name, Component component) {}

  /** An instance as it was written. */
  record Use(
      NetBuilder owner,
      Formula.Name name,
      Formula.Name component,
      List<Formula> inOrder,
      List<Definition> byName) {}

  ComponentTable(List<Problem> problems) {
    this.problems = problems;
  }

  void declare(Formula.Name name, Component component) {
    Declared first = declared.putIfAbsent(name.text(), new Declared(name, component));
    if (first != null) {
      problems.add(
          new Problem(
              name.location(),
              "the component " + Names.quote(name.text()) + " is declared twice",
              "the other is at " + first.name.location() + "; rename one"));
    }
  }

  Optional<Formula.Name> first() {
    return declared.values().stream().map(Declared::name).findFirst();
  }

  void use(Use use) {
    uses.add(use);
  }

  /**
   * Makes the instances. The model's own components hide the library's.
   *
   * @return the names of the instances that have no component
   */
  Set<String> link(Supplier<ComponentTable> library, Consumer<Problem> unknown) {
    if (uses.stream().anyMatch(use -> !declared.containsKey(use.component.text()))) {
      library.get().declared.forEach(declared::putIfAbsent);
    }
    Set<String> missing = new HashSet<>();
    for (Use use : uses) {
      Declared found = declared.get(use.component.text());
      if (found == null) {
        missing.add(use.name.text());
        unknown.accept(unknown(use.component));
        continue;
      }
      InstanceBuilder instance = use.owner.instance(use.name, found.component);
      use.inOrder.forEach(instance::with);
      use.byName.forEach(
          each -> instance.with(each.name(), Objects.requireNonNull(each.formula())));
    }
    return missing;
  }

  Component require(Formula.Name name) {
    Declared found = declared.get(name.text());
    if (found == null) {
      throw new ModelException(List.of(unknown(name)));
    }
    return found.component;
  }

  private Problem unknown(Formula.Name name) {
    return new Problem(
        name.location(),
        "no component is named " + Names.quote(name.text()),
        Names.suggest(name.text(), declared.keySet()));
  }
}
