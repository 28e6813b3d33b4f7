package dev.spn.tools.oris;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.ModelImport;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A place or a transition, with its properties and the places at the other ends of its arcs. */
final class OrisNode {
  private static final Set<String> READ =
      Set.of(
          "0.default.name",
          "default.marking",
          "10.default.enablingFunction",
          "11.default.markingUpdate",
          "12.default.resetTransitions",
          "transition.stochastic");

  private static final Set<String> NOT_STOCHASTIC =
      Set.of("transition.timed", "transition.preemptive");

  final XmlElement element;
  final Map<String, XmlElement> properties = new HashMap<>();

  /** Arcs have no weights, so each place is in these at most once. */
  final Set<String> inputs = new LinkedHashSet<>();

  final Set<String> outputs = new LinkedHashSet<>();
  final Set<String> inhibitors = new LinkedHashSet<>();
  Formula.Name name;
  private @Nullable XmlElement otherTiming;

  OrisNode(XmlElement element) {
    this.element = element;
    for (XmlElement group : ModelImport.children(element, "features", "properties")) {
      for (XmlElement item : group.children()) {
        if (NOT_STOCHASTIC.contains(item.attribute("id"))) {
          otherTiming = item;
        } else if (!READ.contains(item.attribute("id"))) {
          throw refusal(item);
        } else if (item.name().equals("property")) {
          properties.put(item.attribute("id"), item);
        }
      }
    }
    XmlElement named = properties.get("0.default.name");
    name =
        named == null || named.attribute("name").isBlank()
            ? ModelImport.name(element, "uuid")
            : ModelImport.name(named, "name");
  }

  private static ModelException refusal(XmlElement item) {
    return ModelImport.refusal(
        item,
        "the "
            + item.name()
            + " "
            + Names.quote(item.attribute("id"))
            + ", which is no part of a stochastic net,");
  }

  /** Refuses the firing intervals and the resources of time Petri nets. */
  void requireStochastic() {
    if (otherTiming != null) {
      throw refusal(otherTiming);
    }
  }

  /** A property, if this attribute of it says anything. */
  Optional<XmlElement> property(String id, String attribute) {
    return Optional.ofNullable(properties.get(id))
        .filter(property -> ModelImport.attribute(property, attribute).isPresent());
  }

  Optional<XmlElement> timing() {
    return Optional.ofNullable(properties.get("transition.stochastic"));
  }
}
