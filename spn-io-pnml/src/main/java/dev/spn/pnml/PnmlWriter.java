package dev.spn.pnml;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Assignment;
import dev.spn.api.net.Delay;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Let;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.net.Variable;
import dev.spn.api.source.Names;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;

/**
 * Writes one net. Its ids are the nodes' names where XML allows, since some tools show only ids.
 */
final class PnmlWriter {
  private static final String GRAMMAR = "http://www.pnml.org/version-2009/grammar/";
  private static final Pattern PLAIN_ID = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  private final Net net;
  private final Layout layout;
  private final IndentedXml xml;
  private final Set<String> placeNames = new HashSet<>();
  private boolean inOurData;
  private int arcs;

  PnmlWriter(Net net, Layout layout, IndentedXml xml) {
    this.net = net;
    this.layout = layout;
    this.xml = xml;
    net.places().forEach(place -> placeNames.add(place.name()));
  }

  void write() throws XMLStreamException {
    xml.openRoot("pnml", GRAMMAR + "pnml");
    xml.open("net", "id", "net-1", "type", GRAMMAR + "ptnet");
    name(net.name());
    for (Parameter parameter : net.parameters()) {
      ours("parameter", parameter.definition(), "name", parameter.toString());
    }
    for (Let let : net.lets()) {
      ours("let", let.definition(), "name", let.toString());
    }
    for (Variable variable : net.variables()) {
      ours("variable", variable.initial(), "name", variable.toString());
      if (variable.equation().isPresent()) {
        ours("equation", variable.equation().get(), "name", variable.toString());
      }
    }
    for (Measure measure : net.measures()) {
      ours("measure", measure.expression(), "name", Names.spell(measure.name()));
    }
    endOurData();
    xml.open("page", "id", "page-1");
    for (Place place : net.places()) {
      place(place);
    }
    for (Transition transition : net.transitions()) {
      transition(transition);
    }
    for (Transition transition : net.transitions()) {
      for (Arc arc : transition.inputs()) {
        arc(arc, id(arc.place()), id(transition), bends(arc, transition, Layout.Role.INPUT));
      }
      for (Arc arc : transition.outputs()) {
        arc(arc, id(transition), id(arc.place()), bends(arc, transition, Layout.Role.OUTPUT));
      }
    }
    xml.close();
    xml.close();
    xml.close();
  }

  private void place(Place place) throws XMLStreamException {
    xml.open("place", "id", id(place));
    graphics(Stream.ofNullable(layout.places().get(place.name())).toList());
    String tokens = Integer.toString(place.initialTokens());
    if (place.initialTokens() > 0) {
      label("initialMarking", tokens);
    }
    name(place.name());
    if (!(place.initial() instanceof Expression.Constant)) {
      ours("initial", place.initial(), "shown", tokens);
    }
    oursIfPresent("capacity", place.capacity());
    endOurData();
    xml.close();
  }

  private void transition(Transition transition) throws XMLStreamException {
    xml.open("transition", "id", id(transition));
    graphics(Stream.ofNullable(layout.transitions().get(transition.name())).toList());
    name(transition.name());
    if (transition.isImmediate()) {
      ours("immediate", "");
    }
    oursIfPresent(
        "delay", transition.delay().filter(delay -> !delay.assumed()).map(Delay::unshifted));
    oursIfPresent("shift", transition.delay().flatMap(Delay::shift));
    oursIfPresent("guard", transition.guard());
    if (transition.hasWeight() && !transition.isImmediate()) {
      ours("weight", transition.weight());
    } else {
      oursUnlessOne("weight", transition.weight());
    }
    oursUnlessOne("priority", transition.priority());
    if (transition.servers() instanceof Expression.Constant servers
        && Double.isInfinite(servers.value())) {
      ours("infiniteServers", "");
    } else {
      oursUnlessOne("servers", transition.servers());
    }
    oursIfPresent("drops", transition.drops());
    oursIfPresent("policy", transition.policy().map(Names::spell));
    if (transition.blocksAfter()) {
      ours("blockingAfter", "");
    }
    oursIfPresent("seed", transition.seed());
    for (Assignment assignment : transition.assignments()) {
      ours("sets", assignment.value(), "name", assignment.variable().toString());
    }
    for (int other : transition.resets()) {
      ours("resets", "", "transition", id(net.transitions().get(other)));
    }
    for (Arc arc : transition.inhibitors()) {
      inhibitor(arc, bends(arc, transition, Layout.Role.INHIBITOR));
    }
    endOurData();
    xml.close();
  }

  private void inhibitor(Arc arc, List<Layout.Point> bends) throws XMLStreamException {
    if (bends.isEmpty()) {
      ours("inhibitor", arc.weight(), "place", id(arc.place()));
      return;
    }
    beginOurData();
    xml.open("inhibitor", "place", id(arc.place()));
    xml.text(arc.weight().toString());
    positions(bends);
    xml.close();
  }

  private void arc(Arc arc, String source, String target, List<Layout.Point> bends)
      throws XMLStreamException {
    arcs++;
    String[] attributes = {"id", "arc-" + arcs, "source", source, "target", target};
    int shown = Math.max(1, arc.fixedWeight().orElse(1));
    boolean plain =
        arc.weight() instanceof Expression.Constant constant && constant.value() == shown;
    if (plain && shown == 1 && bends.isEmpty()) {
      xml.leaf("arc", "", attributes);
      return;
    }
    xml.open("arc", attributes);
    graphics(bends);
    if (shown > 1) {
      label("inscription", Integer.toString(shown));
    }
    if (!plain) {
      ours("weight", arc.weight(), "shown", Integer.toString(shown));
    }
    endOurData();
    xml.close();
  }

  /**
   * XML cannot hold control characters and readers trim text, so an odd name is also spelled out.
   */
  private void name(String name) throws XMLStreamException {
    String shown = name.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ").strip();
    label("name", shown);
    if (shown.isEmpty() || !shown.equals(name)) {
      ours("name", Names.quote(name));
    }
  }

  private void label(String name, String text) throws XMLStreamException {
    xml.open(name);
    xml.leaf("text", text);
    xml.close();
  }

  private void graphics(List<Layout.Point> points) throws XMLStreamException {
    if (!points.isEmpty()) {
      xml.open("graphics");
      positions(points);
      xml.close();
    }
  }

  private void positions(List<Layout.Point> points) throws XMLStreamException {
    for (Layout.Point point : points) {
      xml.leaf("position", "", "x", decimal(point.x()), "y", decimal(point.y()));
    }
  }

  private static String decimal(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  private List<Layout.Point> bends(Arc arc, Transition transition, Layout.Role role) {
    return layout
        .bends()
        .getOrDefault(new Layout.Link(arc.place().name(), transition.name(), role), List.of());
  }

  private void oursUnlessOne(String name, Expression value) throws XMLStreamException {
    if (!(value instanceof Expression.Constant constant && constant.value() == 1)) {
      ours(name, value);
    }
  }

  private void oursIfPresent(String name, Optional<?> value) throws XMLStreamException {
    if (value.isPresent()) {
      ours(name, value.get());
    }
  }

  private void ours(String name, Object text, String... attributes) throws XMLStreamException {
    beginOurData();
    xml.leaf(name, text.toString(), attributes);
  }

  private void beginOurData() throws XMLStreamException {
    if (!inOurData) {
      xml.open("toolspecific", "tool", PnmlElement.TOOL, "version", PnmlElement.VERSION);
      inOurData = true;
    }
  }

  private void endOurData() throws XMLStreamException {
    if (inOurData) {
      xml.close();
      inOurData = false;
    }
  }

  /**
   * The name if it is a valid id, else a generated one. A generated id has a hyphen, so it cannot
   * clash with a name.
   */
  private static String id(Place place) {
    return PLAIN_ID.matcher(place.name()).matches() ? place.name() : "place-" + (place.index() + 1);
  }

  private String id(Transition transition) {
    boolean usable =
        PLAIN_ID.matcher(transition.name()).matches() && !placeNames.contains(transition.name());
    return usable ? transition.name() : "transition-" + (transition.index() + 1);
  }
}
