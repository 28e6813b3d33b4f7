package dev.spn.pnml;

import java.io.OutputStream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Streams XML with one element to a line. Attributes are given as names and values in turn. */
final class IndentedXml {
  private final XMLStreamWriter xml;
  private int depth;

  IndentedXml(OutputStream out) throws XMLStreamException {
    xml = XMLOutputFactory.newFactory().createXMLStreamWriter(out, "UTF-8");
    xml.writeStartDocument("UTF-8", "1.0");
  }

  void openRoot(String name, String namespace) throws XMLStreamException {
    open(name);
    xml.writeDefaultNamespace(namespace);
  }

  void open(String name, String... attributes) throws XMLStreamException {
    start(name, attributes);
    depth++;
  }

  void close() throws XMLStreamException {
    depth--;
    newLine();
    xml.writeEndElement();
    if (depth == 0) {
      newLine();
      xml.flush();
    }
  }

  /** An element with text alone, which may be empty. */
  void leaf(String name, String text, String... attributes) throws XMLStreamException {
    start(name, attributes);
    if (!text.isEmpty()) {
      xml.writeCharacters(text);
    }
    xml.writeEndElement();
  }

  void text(String text) throws XMLStreamException {
    xml.writeCharacters(text);
  }

  private void start(String name, String... attributes) throws XMLStreamException {
    newLine();
    xml.writeStartElement(name);
    for (int i = 0; i < attributes.length; i += 2) {
      xml.writeAttribute(attributes[i], attributes[i + 1]);
    }
  }

  private void newLine() throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
  }
}
