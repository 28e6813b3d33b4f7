package dev.spn.report;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** A picture, read back by an XML parser. */
record Svg(Document document) {
  static Svg of(Path file) throws Exception {
    return new Svg(DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile()));
  }

  List<Element> all(String tag) {
    NodeList nodes = document.getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  List<Element> ofClass(String name) {
    return all("*").stream().filter(element -> element.getAttribute("class").equals(name)).toList();
  }

  List<String> texts() {
    return all("text").stream().map(Element::getTextContent).toList();
  }

  static double number(Element element, String attribute) {
    return Double.parseDouble(element.getAttribute(attribute));
  }
}
