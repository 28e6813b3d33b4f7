package dev.spn.pnml;

import dev.spn.api.source.Source;
import dev.spn.api.source.XmlElement;
import java.util.ArrayList;
import java.util.List;

/** Finds the nets of a document, and flattens their pages. */
final class PnmlDocument {
  private PnmlDocument() {}

  static List<NetElements> read(Source source) {
    List<NetElements> nets = new ArrayList<>();
    findNets(
        PnmlElement.of(
            XmlElement.read(
                source,
                tag ->
                    tag.name().equals("toolspecific")
                        && !tag.attribute("tool").equals(PnmlElement.TOOL)
                        && !PnmlElement.isStochastic(tag))),
        nets);
    return nets;
  }

  private static void findNets(PnmlElement element, List<NetElements> nets) {
    if (element.name().equals("net")) {
      NetElements net = new NetElements(element);
      addPage(element, false, net);
      net.joinSubprocesses();
      nets.add(net);
    } else if (!element.name().equals("toolspecific")) {
      element.children().forEach(child -> findNets(child, nets));
    }
  }

  private static void addPage(PnmlElement page, boolean inPage, NetElements net) {
    for (PnmlElement child : page.children()) {
      if (child.name().equals("page")) {
        addPage(child, true, net);
      } else if (inPage && child.name().equals("net")) {
        net.addSubprocess(page, child);
        addPage(child, true, net);
      } else {
        net.add(child, inPage);
      }
    }
  }
}
