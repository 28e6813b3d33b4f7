package dev.spn.api.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * An XML element, read whole, with its place in the file.
 *
 * @param name its local name
 * @param attributes by their local names
 * @param text its own text, stripped
 * @param location its start tag
 * @param textStart where the text begins
 * @param children its elements
 */
public record XmlElement(
    String name,
    Map<String, String> attributes,
    String text,
    Location location,
    Location textStart,
    List<XmlElement> children) {
  /** Copies the collections. */
  public XmlElement {
    attributes = Map.copyOf(attributes);
    children = List.copyOf(children);
  }

  /**
   * The root of a document. No DTD or entity is read, so a file cannot make it open another one.
   *
   * @param isOpaque tests a start tag; if it passes, that element's text and children are skipped
   * @throws ModelException if the document is not well-formed
   */
  public static XmlElement read(Source source, Predicate<XmlElement> isOpaque) {
    return XmlParsing.read(source, isOpaque);
  }

  /** An attribute, or "" if it is missing. */
  public String attribute(String attribute) {
    return attributes.getOrDefault(attribute, "");
  }

  /** The first child of this name. */
  public Optional<XmlElement> child(String childName) {
    for (XmlElement child : children) {
      if (child.name.equals(childName)) {
        return Optional.of(child);
      }
    }
    return Optional.empty();
  }
}
