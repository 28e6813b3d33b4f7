package dev.spn.pnml;

import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;

/**
 * Writes a standard place/transition net, with everything else in {@code toolspecific} elements.
 */
public final class PnmlExporter implements Exporter {
  @Override
  public String name() {
    return "pnml";
  }

  @Override
  public String description() {
    return "PNML place/transition nets, with timing and measures in toolspecific elements";
  }

  @Override
  public List<String> extensions() {
    return List.of("pnml");
  }

  @Override
  public void write(Model model, OutputStream out, Context context) throws IOException {
    Net net = model.net();
    context.service(NetCompiler.class).compile(net);
    List<String> hidden = hiddenFromOtherTools(net);
    if (!hidden.isEmpty()) {
      context.warn(
          "standard PNML cannot say all of this net ("
              + String.join(", ", hidden)
              + "): spn reads it back whole, but other tools will see a net that behaves"
              + " differently");
    }
    try {
      new PnmlWriter(net, model.attachment(Layout.class).orElse(Layout.EMPTY), new IndentedXml(out))
          .write();
    } catch (XMLStreamException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /**
   * The features of the net that affect its reachable markings, and that standard PNML cannot
   * express.
   */
  private static List<String> hiddenFromOtherTools(Net net) {
    Set<String> hidden = new TreeSet<>();
    if (net.places().stream().anyMatch(place -> place.capacity().isPresent())) {
      hidden.add("capacities");
    }
    for (Transition transition : net.transitions()) {
      if (transition.isImmediate()) {
        hidden.add("immediate transitions");
      }
      if (!transition.inhibitors().isEmpty()) {
        hidden.add("inhibitor arcs");
      }
      if (transition.guard().isPresent()) {
        hidden.add("guards");
      }
      if (Stream.concat(transition.inputs().stream(), transition.outputs().stream())
          .anyMatch(arc -> arc.fixedWeight().orElse(0) == 0)) {
        hidden.add("arcs of varying or zero weight");
      }
    }
    return List.copyOf(hidden);
  }
}
