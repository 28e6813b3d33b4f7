package dev.spn.pnml;

import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** The elements of one {@code net}, from all its pages. */
final class NetElements {
  /** The {@code net} element itself. */
  final PnmlElement tag;

  final List<PnmlElement> places = new ArrayList<>();
  final List<PnmlElement> transitions = new ArrayList<>();
  final List<PnmlElement> references = new ArrayList<>();
  final List<PnmlElement> arcs = new ArrayList<>();

  /** The labels of the net and of its pages, except the names and graphics of pages. */
  final List<PnmlElement> labels = new ArrayList<>();

  private final Set<String> subprocesses = new HashSet<>();
  private final Set<PnmlElement> inSubprocess = Collections.newSetFromMap(new IdentityHashMap<>());

  NetElements(PnmlElement tag) {
    this.tag = tag;
  }

  void add(PnmlElement element, boolean inPage) {
    switch (element.name()) {
      case "place" -> places.add(element);
      case "transition" -> transitions.add(element);
      case "referencePlace", "referenceTransition" -> references.add(element);
      case "arc", "inhibitorArc", "resetArc" -> arcs.add(element);
      default -> {
        if (!inPage || !element.name().equals("name")) {
          labels.add(element);
        }
      }
    }
  }

  /** WoPeD refines a transition by a page of the same id, which holds a whole net. */
  void addSubprocess(PnmlElement page, PnmlElement net) {
    inSubprocess.addAll(net.children());
    subprocesses.add(page.attribute("id"));
  }

  /**
   * Puts each subprocess where its transition was. Its border places repeat those of its parent.
   */
  void joinSubprocesses() {
    if (subprocesses.isEmpty()) {
      return;
    }
    Set<String> border = new HashSet<>();
    transitions.removeIf(transition -> subprocesses.contains(transition.attribute("id")));
    List<PnmlElement> kept = new ArrayList<>();
    for (PnmlElement arc : arcs) {
      if (subprocesses.contains(arc.attribute("source"))) {
        border.add(arc.attribute("target"));
      } else if (subprocesses.contains(arc.attribute("target"))) {
        border.add(arc.attribute("source"));
      } else {
        kept.add(arc);
      }
    }
    arcs.clear();
    arcs.addAll(kept);
    // The outermost copy holds the tokens.
    places.sort(Comparator.comparing(inSubprocess::contains));
    Set<String> seen = new HashSet<>();
    places.removeIf(
        place -> border.contains(place.attribute("id")) && !seen.add(place.attribute("id")));
  }

  /** The net as one element, whose children are its labels. */
  PnmlElement asElement() {
    return new PnmlElement(tag.xml(), labels);
  }

  String name() {
    return asElement().label("name").orElse(tag.attribute("id"));
  }

  boolean isCalled(String wanted) {
    return wanted.equals(name()) || wanted.equals(tag.attribute("id"));
  }

  /** Its name and id, for the message that lists a file's nets. */
  String label() {
    String id = tag.attribute("id");
    return name().equals(id)
        ? Names.spell(id)
        : Names.spell(name()) + " (id " + Names.spell(id) + ")";
  }
}
