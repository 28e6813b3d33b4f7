package dev.spn.pnml;

import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;

/** The elements of one {@code net}, from all its pages. */
final class NetDraft {
  /** The net as the file has it. */
  final Element tag;

  final List<Element> places = new ArrayList<>();
  final List<Element> transitions = new ArrayList<>();
  final List<Element> references = new ArrayList<>();
  final List<Element> arcs = new ArrayList<>();

  /** The labels of the net and of its pages, except the names and graphics of pages. */
  final List<Element> labels = new ArrayList<>();

  NetDraft(Element tag) {
    this.tag = tag;
  }

  void add(Element element, boolean inPage) {
    switch (element.name()) {
      case "place" -> places.add(element);
      case "transition" -> transitions.add(element);
      case "referencePlace", "referenceTransition" -> references.add(element);
      case "arc" -> arcs.add(element);
      default -> {
        if (!inPage || !element.name().equals("name")) {
          labels.add(element);
        }
      }
    }
  }

  /** The net as one element, whose children are its labels. */
  Element asElement() {
    return new Element(tag.xml(), labels);
  }

  String name() {
    return asElement().label("name").orElse(tag.attribute("id"));
  }

  boolean isCalled(String wanted) {
    return wanted.equals(name()) || wanted.equals(tag.attribute("id"));
  }

  /** For a list of choices. */
  String label() {
    String id = tag.attribute("id");
    return name().equals(id)
        ? Names.spell(id)
        : Names.spell(name()) + " (id " + Names.spell(id) + ")";
  }
}
