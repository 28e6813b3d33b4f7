package dev.spn.cpn.psa;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Definition;
import dev.spn.api.service.Context;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import dev.spn.api.source.XmlElement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a document defines, by name. Names must be unique in the whole of it. */
final class OpenPsaDefinitions {
  static final Set<String> REMARKS = Set.of("label", "attributes");

  private static final Set<String> CONTAINERS =
      Set.of("define-fault-tree", "define-component", "model-data");
  private static final Set<String> EVENTS =
      Set.of("define-gate", "define-basic-event", "define-house-event");
  private static final Set<String> PLAIN_UNITS =
      Set.of("", "bool", "int", "float", "hours", "hours-1", "demands");

  final Map<String, XmlElement> events = new LinkedHashMap<>();
  final Map<String, XmlElement> parameters = new LinkedHashMap<>();

  private final List<String> trees = new ArrayList<>();
  private final List<Problem> problems = new ArrayList<>();

  OpenPsaDefinitions(XmlElement root, Context context) {
    root.children().forEach(this::add);
    if (!problems.isEmpty()) {
      throw new ModelException(problems);
    }
    parameters.forEach(
        (name, parameter) -> {
          if (!PLAIN_UNITS.contains(parameter.attribute("unit"))) {
            context.warn(
                parameter.location()
                    + ": the parameter "
                    + Names.spell(name)
                    + " is in "
                    + parameter.attribute("unit")
                    + ", and no unit is converted");
          }
        });
  }

  static ModelException unsupported(XmlElement element, String hint) {
    return new ModelException(
        element.location(),
        "<"
            + element.name()
            + "> is not supported here, and leaving it out could change the results",
        hint);
  }

  /** An element's children, without its remarks. */
  static List<XmlElement> content(XmlElement element) {
    return element.children().stream().filter(child -> !REMARKS.contains(child.name())).toList();
  }

  /**
   * The definition that a reference names, by its whole name or else by the last part of its dotted
   * path.
   */
  static XmlElement find(Map<String, XmlElement> among, XmlElement reference) {
    String name = reference.attribute("name");
    XmlElement found =
        among.getOrDefault(name, among.get(name.substring(name.lastIndexOf('.') + 1)));
    if (found == null) {
      throw new ModelException(
          reference.location(),
          "no " + reference.name().replace('-', ' ') + " is named " + Names.quote(name),
          Names.suggest(name, among.keySet()));
    }
    return found;
  }

  Optional<String> treeName() {
    return trees.size() == 1 && !trees.get(0).isEmpty()
        ? Optional.of(trees.get(0))
        : Optional.empty();
  }

  /** The parameters that are plain numbers, which a user can set. */
  List<Definition> settable() {
    List<Definition> settable = new ArrayList<>();
    parameters.forEach(
        (name, parameter) -> {
          List<XmlElement> content = content(parameter);
          if (content.size() == 1 && Set.of("float", "int").contains(content.get(0).name())) {
            settable.add(
                new Definition(
                    new Formula.Name(name, parameter.location()),
                    Formula.of(OpenPsaEvaluator.number(content.get(0)))));
          }
        });
    return settable;
  }

  private void add(XmlElement element) {
    String name = element.attribute("name");
    if (CONTAINERS.contains(element.name())) {
      if (element.name().equals("define-fault-tree")) {
        trees.add(name);
      }
      element.children().forEach(this::add);
    } else if (EVENTS.contains(element.name()) || element.name().equals("define-parameter")) {
      XmlElement earlier =
          (EVENTS.contains(element.name()) ? events : parameters).putIfAbsent(name, element);
      if (name.isEmpty() || earlier != null) {
        problems.add(
            new Problem(
                element.location(),
                earlier == null ? "this has no name" : Names.quote(name) + " is defined twice",
                earlier == null
                    ? ""
                    : "the other is at " + earlier.location() + "; private names must differ too"));
      }
    } else if (!REMARKS.contains(element.name())) {
      problems.addAll(
          unsupported(element, "gates, basic and house events, and parameters are read")
              .problems());
    }
  }
}
