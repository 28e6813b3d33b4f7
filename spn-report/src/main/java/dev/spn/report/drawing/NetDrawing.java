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
import dev.spn.report.figure.Colours;
import dev.spn.report.figure.Picture;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.TextLine;
import dev.spn.report.layout.LayoutEdge;
import dev.spn.report.layout.LayoutGraph;
import dev.spn.report.layout.LayoutNode;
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

  private static final int DEFAULT_MAX_NODES = 150;
  private static final int ARCS_PER_NODE = 3;
  private static final double RADIUS = 16;
  private static final int MAX_DOTS = 4;
  private static final double RING = 3.5;

  private final Net net;
  private final @Nullable SteadyStateLoads loads;
  private final LayoutGraph graph = new LayoutGraph();
  private final Map<Place, LayoutNode> places = new LinkedHashMap<>();
  private final Map<Transition, LayoutNode> transitions = new LinkedHashMap<>();
  private final Map<Layout.Link, LayoutEdge> arcs = new LinkedHashMap<>();

  /** The inputs that give back what they take, and so are one arrow with two heads. */
  private final Set<Layout.Link> tests = new HashSet<>();

  private NetDrawing(Net net, @Nullable SteadyStateLoads loads) {
    this.net = net;
    this.loads = loads;
  }

  /** A note, if the net is too large to draw. */
  public static Optional<String> whyNot(Net net, Options options) {
    long most = options.pluginCount(MAX_NODES, DEFAULT_MAX_NODES);
    long nodes = (long) net.places().size() + net.transitions().size();
    long needed = Math.max(nodes, (arcCount(net) + ARCS_PER_NODE - 1) / ARCS_PER_NODE);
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
  public static Picture of(Model model, Net net, @Nullable SteadyStateLoads loads) {
    NetDrawing drawing = new NetDrawing(net, loads);
    drawing.addNodes();
    net.transitions().forEach(drawing::addArcs);
    if (EditorPositions.apply(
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
    // The layered layout breaks cycles by a search from the first nodes, so marked places go first.
    for (Place place :
        net.places().stream()
            .sorted(Comparator.comparing(each -> each.initialTokens() == 0))
            .toList()) {
      List<TextLine> label = new ArrayList<>(TextLine.wrapped(place.name()));
      place.capacityTokens().ifPresent(most -> label.add(TextLine.small("capacity " + most)));
      if (loads != null) {
        label.add(
            TextLine.small(TextLine.figure(loads.tokens().get(place.index()))).in(Colours.RED));
      }
      places.put(place, graph.node(LayoutNode.Shape.CIRCLE, 2 * RADIUS, 2 * RADIUS, label));
    }
    for (Transition transition : net.transitions()) {
      List<TextLine> label = new ArrayList<>(TextLine.wrapped(transition.name()));
      if (loads != null) {
        label.add(
            TextLine.small(TextLine.figure(loads.throughputs().get(transition.index())))
                .in(Colours.BLUE));
      } else {
        TransitionClauses.clauses(transition).stream()
            .filter(clause -> !clause.equals("immediate"))
            .map(TextLine::small)
            .forEach(label::add);
      }
      transitions.put(
          transition,
          graph.node(LayoutNode.Shape.BAR, 34, transition.isImmediate() ? 4 : 14, label));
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
    LayoutNode place = Objects.requireNonNull(places.get(arc.place()));
    LayoutNode bar = Objects.requireNonNull(transitions.get(transition));
    List<TextLine> label =
        weight(arc).equals("1")
            ? List.of()
            : List.of(TextLine.small(weight(arc)).in(Colours.BLACK));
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
            edge.drawLine(canvas, Colours.GREY, 0, 2 * RING);
            canvas
                .circle(
                    route.get(route.size() - 1).toward(route.get(route.size() - 2), RING + 1, 0),
                    RING,
                    Colours.WHITE)
                .set("class", "inhibitor");
          } else {
            edge.drawArrow(canvas, Colours.BLACK, tests.contains(link));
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
                  transition.isImmediate()
                      ? Colours.BLACK
                      : isExponential ? Colours.WHITE : "#aab1b9")
              .set("class", transition.isImmediate() ? "immediate" : "timed")
              .child("title")
              .text(
                  transition.name()
                      + " @ "
                      + String.join(" ", TransitionClauses.clauses(transition)));
        });
    graph.drawLabels(canvas);
    return canvas.finish("The net " + net.name());
  }

  private void drawPlace(Canvas canvas, Place place, Point centre) {
    String fill =
        loads == null
            ? Colours.WHITE
            : Colours.shade(loads.tokens().get(place.index()).value() / loads.mostTokens());
    canvas.circle(centre, RADIUS, fill).set("class", "place").child("title").text(place.name());
    int tokens = place.initialTokens();
    if (tokens > MAX_DOTS) {
      String digits = Integer.toString(tokens);
      canvas.text(
          new TextLine(digits, Math.min(13, 50.0 / digits.length()), Colours.BLACK, false),
          centre,
          Canvas.Anchor.MIDDLE);
    }
    for (int i = 0; tokens <= MAX_DOTS && i < tokens; i++) {
      double angle = 2 * Math.PI * (i + 0.5) / tokens;
      double radius = tokens == 1 ? 0 : 4 + 0.7 * tokens;
      canvas.dot(
          centre.plus(radius * Math.sin(angle), radius * Math.cos(angle)), 3.2, Colours.BLACK);
    }
  }
}
