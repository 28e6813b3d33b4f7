package dev.spn.report.drawing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Options;
import dev.spn.api.text.Phrases;
import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Ink;
import dev.spn.report.figure.Picture;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.Text;
import dev.spn.report.graph.Edge;
import dev.spn.report.graph.Graph;
import dev.spn.report.graph.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A net in the usual notation, with its timing or else with its loads. */
public final class NetDrawing {
  /** The key of the option that limits the nodes of a drawing. */
  public static final String MAX_NODES = "max-nodes";

  private static final int USUAL_NODES = 150;
  private static final int ARCS_A_NODE = 3;
  private static final double RADIUS = 16;
  private static final int MOST_DOTS = 4;
  private static final double RING = 3.5;

  private final Net net;
  private final @Nullable Loads loads;
  private final Graph graph = new Graph();
  private final Map<Place, Node> places = new LinkedHashMap<>();
  private final Map<Transition, Node> transitions = new LinkedHashMap<>();
  private final Map<Layout.Link, Edge> arcs = new LinkedHashMap<>();

  /** The inputs that give back what they take, and so are one arrow with two heads. */
  private final Set<Layout.Link> tests = new HashSet<>();

  private NetDrawing(Net net, @Nullable Loads loads) {
    this.net = net;
    this.loads = loads;
  }

  /** A note, if the net is too large to draw. */
  public static Optional<String> whyNot(Net net, Options options) {
    long most = options.pluginCount(MAX_NODES, USUAL_NODES);
    long nodes = (long) net.places().size() + net.transitions().size();
    long needed = Math.max(nodes, (arcCount(net) + ARCS_A_NODE - 1) / ARCS_A_NODE);
    return needed <= most
        ? Optional.empty()
        : Optional.of(
            "the net is too large to draw clearly, so it is summarized; -O "
                + MAX_NODES
                + "="
                + needed
                + " draws it anyway");
  }

  /** How many parts of each kind a net has. */
  public static List<String> summary(Net net) {
    long immediate = net.transitions().stream().filter(Transition::isImmediate).count();
    return Stream.of(
            Phrases.counted(net.places().size(), "place"),
            Phrases.counted(net.transitions().size() - immediate, "timed transition"),
            Phrases.counted(immediate, "immediate transition"),
            Phrases.counted(arcCount(net), "arc"))
        .filter(count -> !count.startsWith("0 "))
        .toList();
  }

  private static long arcCount(Net net) {
    return net.transitions().stream()
        .mapToLong(
            each -> (long) each.inputs().size() + each.outputs().size() + each.inhibitors().size())
        .sum();
  }

  /** The picture, at the model's own positions if it has one for every node. */
  public static Picture of(Model model, Net net, @Nullable Loads loads) {
    NetDrawing drawing = new NetDrawing(net, loads);
    drawing.addNodes();
    net.transitions().forEach(drawing::addArcs);
    if (FilePositions.apply(
        model.attachment(Layout.class).orElse(Layout.EMPTY),
        drawing.places,
        drawing.transitions,
        drawing.arcs)) {
      drawing.graph.keepPositions();
    } else {
      drawing.graph.layOut();
    }
    return drawing.draw();
  }

  private void addNodes() {
    // Cycles are cut where a search from the first nodes closes them, so marked places lead.
    for (Place place :
        net.places().stream()
            .sorted(Comparator.comparing(each -> each.initialTokens() == 0))
            .toList()) {
      List<Text> label = new ArrayList<>(Text.wrapped(place.name()));
      place.capacityTokens().ifPresent(most -> label.add(Text.small("capacity " + most)));
      if (loads != null) {
        label.add(Text.small(Text.figure(loads.tokens().get(place.index()))).in(Ink.RED));
      }
      places.put(place, graph.node(Node.Shape.CIRCLE, 2 * RADIUS, 2 * RADIUS, label));
    }
    for (Transition transition : net.transitions()) {
      List<Text> label = new ArrayList<>(Text.wrapped(transition.name()));
      if (loads != null) {
        label.add(
            Text.small(Text.figure(loads.throughputs().get(transition.index()))).in(Ink.BLUE));
      } else {
        Declaration.clauses(transition).stream()
            .filter(clause -> !clause.equals("immediate"))
            .map(Text::small)
            .forEach(label::add);
      }
      transitions.put(
          transition, graph.node(Node.Shape.BAR, 34, transition.isImmediate() ? 4 : 14, label));
    }
  }

  private void addArcs(Transition transition) {
    List<Arc> outputs = new ArrayList<>(transition.outputs());
    for (Arc arc : transition.inputs()) {
      Layout.Link link = addArc(transition, arc, Layout.Role.INPUT);
      if (outputs.removeIf(
          output -> output.place().equals(arc.place()) && weight(output).equals(weight(arc)))) {
        tests.add(link);
      }
    }
    outputs.forEach(arc -> addArc(transition, arc, Layout.Role.OUTPUT));
    transition.inhibitors().forEach(arc -> addArc(transition, arc, Layout.Role.INHIBITOR));
  }

  private Layout.Link addArc(Transition transition, Arc arc, Layout.Role role) {
    Node place = Objects.requireNonNull(places.get(arc.place()));
    Node bar = Objects.requireNonNull(transitions.get(transition));
    List<Text> label =
        weight(arc).equals("1") ? List.of() : List.of(Text.small(weight(arc)).in(Ink.BLACK));
    Layout.Link link = new Layout.Link(arc.place().name(), transition.name(), role);
    arcs.put(
        link,
        role == Layout.Role.OUTPUT ? graph.edge(bar, place, label) : graph.edge(place, bar, label));
    return link;
  }

  private static String weight(Arc arc) {
    return arc.fixedWeight().isPresent()
        ? Integer.toString(arc.fixedWeight().getAsInt())
        : arc.weight().toString();
  }

  private Picture draw() {
    Canvas canvas = new Canvas();
    arcs.forEach(
        (link, edge) -> {
          if (link.role() == Layout.Role.INHIBITOR) {
            List<Point> route = edge.route();
            edge.drawLine(canvas, Ink.GREY, 0, 2 * RING);
            canvas
                .circle(
                    route.get(route.size() - 1).toward(route.get(route.size() - 2), RING + 1, 0),
                    RING,
                    Ink.WHITE)
                .set("class", "inhibitor");
          } else {
            edge.drawArrow(canvas, Ink.BLACK, tests.contains(link));
          }
        });
    places.forEach((place, node) -> drawPlace(canvas, place, node.box().centre()));
    transitions.forEach(
        (transition, node) -> {
          boolean isExponential =
              transition.delay().filter(delay -> delay.distribution().equals("exp")).isPresent();
          canvas
              .box(
                  node.box(),
                  transition.isImmediate() ? Ink.BLACK : isExponential ? Ink.WHITE : "#aab1b9")
              .set("class", transition.isImmediate() ? "immediate" : "timed")
              .child("title")
              .text(transition.name() + " @ " + String.join(" ", Declaration.clauses(transition)));
        });
    graph.drawLabels(canvas);
    return canvas.finish("The net " + net.name());
  }

  private void drawPlace(Canvas canvas, Place place, Point centre) {
    String fill =
        loads == null
            ? Ink.WHITE
            : Ink.shade(loads.tokens().get(place.index()).value() / loads.mostTokens());
    canvas.circle(centre, RADIUS, fill).set("class", "place").child("title").text(place.name());
    int tokens = place.initialTokens();
    if (tokens > MOST_DOTS) {
      String digits = Integer.toString(tokens);
      canvas.text(
          new Text(digits, Math.min(13, 50.0 / digits.length()), Ink.BLACK, false),
          centre,
          Canvas.Anchor.MIDDLE);
    }
    for (int i = 0; tokens <= MOST_DOTS && i < tokens; i++) {
      double angle = 2 * Math.PI * (i + 0.5) / tokens;
      double radius = tokens == 1 ? 0 : 4 + 0.7 * tokens;
      canvas.dot(centre.plus(radius * Math.sin(angle), radius * Math.cos(angle)), 3.2, Ink.BLACK);
    }
  }
}
