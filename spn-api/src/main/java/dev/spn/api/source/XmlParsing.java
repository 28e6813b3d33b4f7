package dev.spn.api.source;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Streams a document into elements. */
final class XmlParsing {
  private static final int MAX_DEPTH = 500;

  /** A DOCTYPE that only names the root element declares no entity, so it is allowed. */
  private static final Pattern BARE_DOCTYPE = Pattern.compile("<!DOCTYPE\\s+[\\w.-]+\\s*>");

  private static final Pattern LATE_DECLARATION = Pattern.compile("\\s+<\\?xml\\s[^>]*>");

  private final Source source;
  private final XMLStreamReader xml;
  private final Predicate<XmlElement> isOpaque;

  private XmlParsing(Source source, XMLStreamReader xml, Predicate<XmlElement> isOpaque) {
    this.source = source;
    this.xml = xml;
    this.isOpaque = isOpaque;
  }

  static XmlElement read(Source source, Predicate<XmlElement> isOpaque) {
    // The context class loader may be a plugin's, with another parser or none.
    XMLInputFactory factory =
        ServiceLoader.load(XMLInputFactory.class, XmlParsing.class.getClassLoader())
            .findFirst()
            .orElseGet(XMLInputFactory::newFactory);
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_COALESCING, true);
    String lazyParsing = "com.ctc.wstx.lazyParsing";
    if (factory.isPropertySupported(lazyParsing)) {
      // Otherwise Woodstox reports malformed text later, with an unchecked exception.
      factory.setProperty(lazyParsing, false);
    }
    XMLStreamReader xml = null;
    try {
      xml =
          factory.createXMLStreamReader(new StringReader(withoutLateDeclaration(source.markup())));
      return new XmlParsing(source, xml, isOpaque).root();
    } catch (XMLStreamException e) {
      javax.xml.stream.Location at =
          e.getLocation() != null || xml == null ? e.getLocation() : xml.getLocation();

      throw new ModelException(
          at == null
              ? Location.of(source)
              : new Location(source, at.getLineNumber(), Math.max(1, at.getColumnNumber()), 1),
          "this is not well-formed XML: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
          "");
    }
  }

  /** A blank line before the declaration is against the rules, and harmless. */
  private static String withoutLateDeclaration(String text) {
    Matcher late = LATE_DECLARATION.matcher(text);
    return late.lookingAt()
        ? late.group().replaceAll("\\S", " ") + text.substring(late.end())
        : text;
  }

  /** Without the white space at its ends, no-break spaces too. */
  private static String stripped(StringBuilder text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return from == to ? "" : text.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private XmlElement root() throws XMLStreamException {
    for (int event = xml.next(); event != XMLStreamConstants.START_ELEMENT; event = xml.next()) {
      if (event == XMLStreamConstants.DTD
          && BARE_DOCTYPE.matcher(source.head()).replaceAll("").contains("<!DOCTYPE")) {
        throw new ModelException(
            here(1),
            "a DOCTYPE is refused, since its entities could pull in other files",
            "the format needs none: delete it");
      }
    }
    XmlElement root = element(0);
    while (xml.hasNext()) {
      xml.next();
    }
    return root;
  }

  private XmlElement element(int depth) throws XMLStreamException {
    String name = xml.getLocalName();
    Map<String, String> attributes = attributes();
    Location location = tag();
    if (depth > MAX_DEPTH) {
      throw new ModelException(
          location, "elements are nested more than " + MAX_DEPTH + " deep", "");
    }
    XmlElement start = new XmlElement(name, attributes, "", location, location, List.of());
    if (isOpaque.test(start)) {
      skip();
      return start;
    }
    List<XmlElement> children = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    Location textStart = location;
    for (int event = xml.next(); event != XMLStreamConstants.END_ELEMENT; event = xml.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        children.add(element(depth + 1));
      } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        textStart = text.isEmpty() && !xml.isWhiteSpace() ? here(xml.getTextLength()) : textStart;
        text.append(xml.getText());
      }
    }
    return new XmlElement(
        name, attributes, stripped(text), location, textStart, List.copyOf(children));
  }

  private void skip() throws XMLStreamException {
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      depth +=
          event == XMLStreamConstants.START_ELEMENT
              ? 1
              : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
    }
  }

  private Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    return Map.copyOf(attributes);
  }

  private Location tag() {
    return here(xml.getLocalName().length() + 1);
  }

  private Location here(int length) {
    return new Location(
        source, xml.getLocation().getLineNumber(), xml.getLocation().getColumnNumber(), length);
  }
}
