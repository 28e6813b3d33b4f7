package dev.spn.pnml;

import dev.spn.api.source.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One small XML element, such as a place, read whole.
 *
 * @param name its local name
 * @param attributes by their local names
 * @param text its own text, stripped
 * @param location its start tag
 * @param textStart where the text begins
 * @param children its elements, without the insides of other tools' data
 */
record Element(
    String name,
    Map<String, String> attributes,
    String text,
    Location location,
    Location textStart,
    List<Element> children) {
  /** The value of {@code tool} on our own {@code toolspecific} elements. */
  static final String TOOL = "dev.spn";

  /** The version of what those elements hold. */
  static final String VERSION = "1";

  /** An attribute, or "" if it is missing. */
  String attribute(String attribute) {
    return attributes.getOrDefault(attribute, "");
  }

  Optional<Element> child(String childName) {
    for (Element child : children) {
      if (child.name.equals(childName)) {
        return Optional.of(child);
      }
    }
    return Optional.empty();
  }

  /** The {@code text} of a label, unless it is missing or empty. */
  Optional<String> label(String labelName) {
    return child(labelName)
        .flatMap(label -> label.child("text"))
        .map(Element::text)
        .filter(value -> !value.isEmpty());
  }

  boolean isOurs() {
    return name.equals("toolspecific") && attribute("tool").equals(TOOL);
  }

  /** What our own {@code toolspecific} children hold. */
  List<Element> ours() {
    List<Element> all = new ArrayList<>();
    for (Element child : children) {
      if (child.isOurs()) {
        all.addAll(child.children);
      }
    }
    return all;
  }
}
