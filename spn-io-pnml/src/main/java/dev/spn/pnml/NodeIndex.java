package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Names;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds places and transitions by id, through any references, and gives each its name in the net.
 */
final class NodeIndex {
  private final LabelReader labels;
  private final Map<String, PnmlElement> byId = new HashMap<>();
  private final IdentityHashMap<PnmlElement, Formula.Name> names = new IdentityHashMap<>();

  /** Names the nodes as most editors show them. */
  NodeIndex(NetElements net, LabelReader labels) {
    this(net, labels, false);
  }

  /** Names the nodes by their ids, or else as most editors show them. */
  NodeIndex(NetElements net, LabelReader labels, boolean byIds) {
    this.labels = labels;
    for (List<PnmlElement> nodes : List.of(net.places, net.transitions, net.references)) {
      for (PnmlElement node : nodes) {
        if (node.attribute("id").isEmpty()) {
          labels.report(node, "this " + node.name() + " has no id", "");
        } else if (byId.putIfAbsent(node.attribute("id"), node) != null) {
          labels.report(node, "the id " + Names.quote(node.attribute("id")) + " is used twice", "");
        }
      }
    }
    net.references.forEach(this::resolveReference);
    name(net.places, byIds);
    name(net.transitions, byIds);
  }

  /** Follows a chain of reference nodes, and maps every id on it to the node at its end. */
  private void resolveReference(PnmlElement reference) {
    labels.allowOnly(reference);
    Set<String> way = new HashSet<>();
    PnmlElement node = byId.get(reference.attribute("id"));
    while (node != null && node.name().startsWith("reference")) {
      if (!way.add(node.attribute("id"))) {
        labels.report(reference, "this reference leads back to itself", "");
        return;
      }
      node = find(node, "ref").orElse(null);
    }
    if (node != null && !reference.name().equalsIgnoreCase("reference" + node.name())) {
      labels.report(reference, "this " + reference.name() + " refers to a " + node.name(), "");
    }
    for (String id : way) {
      if (node != null) {
        byId.put(id, node);
      }
    }
  }

  /**
   * A node goes by the name that its editor shows, or by its id if that is missing or not unique.
   */
  private void name(List<PnmlElement> nodes, boolean byIds) {
    Map<String, List<PnmlElement>> claims = new LinkedHashMap<>();
    Deque<PnmlElement> unnamed = new ArrayDeque<>();
    for (PnmlElement node : nodes) {
      shownName(node)
          .filter(name -> !byIds)
          .ifPresentOrElse(
              name -> claims.computeIfAbsent(name, key -> new ArrayList<>()).add(node),
              () -> unnamed.add(node));
    }
    claims.values().stream().filter(claimants -> claimants.size() > 1).forEach(unnamed::addAll);
    claims.values().removeIf(claimants -> claimants.size() > 1);
    while (!unnamed.isEmpty()) {
      PnmlElement node = unnamed.remove();
      names.put(node, new Formula.Name(node.attribute("id"), node.location()));
      List<PnmlElement> displaced = claims.remove(node.attribute("id"));
      unnamed.addAll(displaced == null ? List.of() : displaced);
    }
    claims.forEach(
        (name, claimants) ->
            names.put(claimants.get(0), new Formula.Name(name, claimants.get(0).location())));
  }

  /** From the name label to the name in the net, for each label that can mean only one node. */
  Map<String, String> aliases(List<PnmlElement> nodes) {
    Map<String, String> aliases = new HashMap<>();
    Set<String> taken = new HashSet<>();
    nodes.forEach(node -> taken.add(nameOf(node).text()));
    for (PnmlElement node : nodes) {
      shownName(node)
          .ifPresent(
              label -> {
                if (taken.add(label)) {
                  aliases.put(label, nameOf(node).text());
                } else {
                  aliases.remove(label);
                }
              });
    }
    return aliases;
  }

  /** The name that spn stored, which is exact, or else the standard name label. */
  Optional<String> shownName(PnmlElement node) {
    for (PnmlElement ours : node.ours()) {
      if (ours.name().equals("name")) {
        return Optional.of(labels.name(ours.text(), ours).text());
      }
    }
    return node.label("name").map(name -> Normalizer.normalize(name, Normalizer.Form.NFC));
  }

  Optional<PnmlElement> withId(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  /** The node whose id an attribute holds. If there is none, that is reported. */
  Optional<PnmlElement> find(PnmlElement element, String attribute) {
    String id = element.attribute(attribute);
    PnmlElement node = byId.get(id);
    if (node == null) {
      labels.report(
          element,
          "the "
              + attribute
              + " of this "
              + element.name()
              + " is "
              + Names.quote(id)
              + ", and no place or transition has that id",
          labels.problems.size() < 100 ? Names.suggest(id, new TreeSet<>(byId.keySet())) : "");
    }
    return Optional.ofNullable(node);
  }

  Formula.Name nameOf(PnmlElement node) {
    return Objects.requireNonNull(names.get(node));
  }
}
