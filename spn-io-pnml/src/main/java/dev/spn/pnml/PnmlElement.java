package dev.spn.pnml;

import dev.spn.api.source.Location;
import dev.spn.api.source.XmlElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An XML element, with access to its PNML labels. Each is wrapped only once, so nodes can be told
 * apart by identity.
 */
record PnmlElement(XmlElement xml, List<PnmlElement> children) {
  /** The value of {@code tool} on our own {@code toolspecific} elements. */
  static final String TOOL = "dev.spn";

  /** The version of what those elements hold. */
  static final String VERSION = "1";

  static PnmlElement of(XmlElement xml) {
    List<PnmlElement> children = new ArrayList<>(xml.children().size());
    for (XmlElement child : xml.children()) {
      children.add(of(child));
    }
    return new PnmlElement(xml, children);
  }

  String name() {
    return xml.name();
  }

  Map<String, String> attributes() {
    return xml.attributes();
  }

  /** An attribute, or "" if it is missing. */
  String attribute(String attribute) {
    return xml.attribute(attribute);
  }

  String text() {
    return xml.text();
  }

  Location location() {
    return xml.location();
  }

  Location textStart() {
    return xml.textStart();
  }

  Optional<PnmlElement> child(String childName) {
    for (PnmlElement child : children) {
      if (child.name().equals(childName)) {
        return Optional.of(child);
      }
    }
    return Optional.empty();
  }

  /**
   * What holds a label's value: {@code text} in the standard, and {@code value} in PIPE's files.
   */
  Optional<PnmlElement> content(String labelName) {
    return child(labelName)
        .flatMap(label -> label.child("text").or(() -> label.child("value")))
        .filter(value -> !value.text().isEmpty());
  }

  /** The value of a label, unless it is missing or empty. */
  Optional<String> label(String labelName) {
    return content(labelName).map(PnmlElement::text);
  }

  /** Whether it holds the stochastic labels of ProM or pm4py. */
  static boolean isStochastic(XmlElement tag) {
    return tag.name().equals("toolspecific")
        && tag.attribute("tool").startsWith("StochasticPetriNet");
  }

  PnmlElement without(String childName) {
    return new PnmlElement(
        xml, children.stream().filter(child -> !child.name().equals(childName)).toList());
  }

  boolean isOwnData() {
    return name().equals("toolspecific") && attribute("tool").equals(TOOL);
  }

  /** The elements inside its {@code toolspecific} children that spn wrote. */
  List<PnmlElement> ours() {
    List<PnmlElement> all = new ArrayList<>();
    for (PnmlElement child : children) {
      if (child.isOwnData()) {
        all.addAll(child.children);
      }
    }
    return all;
  }
}
