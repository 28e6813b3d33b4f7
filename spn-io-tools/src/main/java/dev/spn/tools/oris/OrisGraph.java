package dev.spn.tools.oris;

import dev.spn.api.source.Names;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.ModelImport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The nodes of a file, with its arcs followed through their joints. */
final class OrisGraph {
  final List<OrisNode> places = new ArrayList<>();
  final List<OrisNode> transitions = new ArrayList<>();

  private final Map<String, OrisNode> nodes = new HashMap<>();
  private final Set<String> joints = new HashSet<>();
  private final Map<String, XmlElement> onward = new HashMap<>();

  OrisGraph(XmlElement entities, ModelImport modelImport) {
    modelImport.forEach(entities.children(), this::declare);
    modelImport.throwIfFaulty();
    nameUniquely(places);
    nameUniquely(transitions);
    List<XmlElement> arcs = ModelImport.children(entities, "arc", "inhibitor-arc");
    modelImport.forEach(
        arcs,
        arc -> {
          if (joints.contains(arc.attribute("from"))
              && onward.put(arc.attribute("from"), arc) != null) {
            throw ModelImport.fault(arc, "two arcs leave one joint");
          }
        });
    modelImport.forEach(
        arcs.stream().filter(arc -> !joints.contains(arc.attribute("from"))).toList(),
        this::connect);
    modelImport.throwIfFaulty();
    modelImport.forEach(
        onward.values(),
        arc -> {
          throw ModelImport.fault(arc, "this arc starts at a joint that no arc leads to");
        });
  }

  private void declare(XmlElement entity) {
    switch (entity.name()) {
      case "place", "transition" -> {
        OrisNode node = new OrisNode(entity);
        (entity.name().equals("place") ? places : transitions).add(node);
        if (nodes.put(entity.attribute("uuid"), node) != null) {
          throw ModelImport.fault(
              entity, "the uuid " + Names.quote(entity.attribute("uuid")) + " is used twice");
        }
      }
      case "joint" -> joints.add(entity.attribute("uuid"));
      case "arc", "inhibitor-arc", "note", "resource" -> {}
      default -> throw ModelImport.refusal(entity, "<" + entity.name() + ">");
    }
  }

  private static void nameUniquely(List<OrisNode> kind) {
    Map<String, Long> uses =
        kind.stream()
            .collect(Collectors.groupingBy(node -> node.name.text(), Collectors.counting()));
    for (OrisNode node : kind) {
      node.name =
          uses.getOrDefault(node.name.text(), 1L) > 1
              ? ModelImport.name(node.element, "uuid")
              : node.name;
    }
  }

  private void connect(XmlElement first) {
    XmlElement last = first;
    boolean inhibits = first.name().equals("inhibitor-arc");
    while (joints.contains(last.attribute("to"))) {
      last = onward.remove(last.attribute("to"));
      if (last == null) {
        throw ModelImport.fault(first, "this arc ends at a joint");
      }
      inhibits |= last.name().equals("inhibitor-arc");
    }
    OrisNode from = node(first, "from");
    OrisNode to = node(last, "to");
    boolean input = from.element.name().equals("place");
    if (from.element.name().equals(to.element.name()) || (inhibits && !input)) {
      throw ModelImport.fault(
          first,
          "an arc must join a place and a transition, and an inhibitor arc start at the place");
    }
    if (!(inhibits ? to.inhibitors : input ? to.inputs : from.outputs)
        .add((input ? from : to).name.text())) {
      throw ModelImport.fault(
          first,
          "there is a second arc from "
              + from.name
              + " to "
              + to.name
              + ", and ORIS has no arc weights");
    }
  }

  private OrisNode node(XmlElement arc, String end) {
    OrisNode node = nodes.get(arc.attribute(end));
    if (node == null) {
      throw ModelImport.fault(
          arc,
          "this arc has an end " + Names.quote(arc.attribute(end)) + ", and no node has that uuid");
    }
    return node;
  }
}
