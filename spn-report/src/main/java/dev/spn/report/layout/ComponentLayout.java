package dev.spn.report.layout;

import dev.spn.report.figure.Box;
import dev.spn.report.figure.Point;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Lays out each connected component of a graph on its own, and packs the components in rows. It
 * tries several layered and grid layouts, and keeps the one of least {@link LayoutCost}.
 */
final class ComponentLayout {
  private static final double GAP = 36;

  private final boolean mayStraighten;
  private final Point cell;

  /**
   * The layout chosen for each structure of a component, so that identical components look the
   * same.
   */
  private final Map<List<Integer>, Consumer<LayoutGraph>> layouts = new HashMap<>();

  private ComponentLayout(LayoutGraph whole, boolean mayStraighten) {
    this.mayStraighten = mayStraighten;
    cell = AnnealingGridLayout.cellFor(whole);
  }

  static void apply(LayoutGraph whole, boolean mayStraighten) {
    if (whole.nodes.isEmpty()) {
      return;
    }
    ComponentLayout componentLayout = new ComponentLayout(whole, mayStraighten);
    Point corner = new Point(0, 0);
    double bottom = 0;
    for (LayoutGraph part : parts(whole)) {
      componentLayout
          .layouts
          .computeIfAbsent(shape(part), key -> componentLayout.choose(part))
          .accept(part);
      new LabelPlacement(part).placeAll();
      Box box = part.bounds();
      corner =
          corner.x() > 0 && corner.x() + box.width() > 1.15 * LayoutCost.PAGE_WIDTH
              ? new Point(0, bottom + GAP)
              : corner;
      part.shift(corner.x() - box.left(), corner.y() - box.top());
      bottom = Math.max(bottom, corner.y() + box.height());
      corner = corner.plus(box.width() + GAP, 0);
    }
  }

  private static List<LayoutGraph> parts(LayoutGraph whole) {
    Map<LayoutNode, List<LayoutNode>> neighbours = new HashMap<>();
    for (LayoutEdge edge : whole.edges) {
      neighbours.computeIfAbsent(edge.from, key -> new ArrayList<>()).add(edge.to);
      neighbours.computeIfAbsent(edge.to, key -> new ArrayList<>()).add(edge.from);
    }
    List<LayoutGraph> parts = new ArrayList<>();
    Map<LayoutNode, LayoutGraph> owners = new HashMap<>();
    for (LayoutNode node : whole.nodes) {
      if (!owners.containsKey(node)) {
        LayoutGraph part = new LayoutGraph();
        parts.add(part);
        for (Deque<LayoutNode> open = new ArrayDeque<>(List.of(node)); !open.isEmpty(); ) {
          LayoutNode next = open.pop();
          if (owners.putIfAbsent(next, part) == null) {
            open.addAll(neighbours.getOrDefault(next, List.of()));
          }
        }
      }
      Objects.requireNonNull(owners.get(node)).nodes.add(node);
    }
    whole.edges.forEach(edge -> Objects.requireNonNull(owners.get(edge.from)).edges.add(edge));
    return parts;
  }

  private static List<Integer> shape(LayoutGraph part) {
    return part.edges.stream()
        .flatMap(edge -> Stream.of(edge.from, edge.to))
        .map(part.nodes::indexOf)
        .toList();
  }

  private Consumer<LayoutGraph> choose(LayoutGraph part) {
    List<Consumer<LayoutGraph>> candidates = new ArrayList<>();
    LayeredLayout.worthTrying(part.nodes.size() + part.edges.size())
        .forEach(layering -> candidates.add(layering::apply));
    Consumer<LayoutGraph> layered = cheapest(part, candidates);
    if (!mayStraighten || !AnnealingGridLayout.suits(part)) {
      return layered;
    }
    layered.accept(part);
    AnnealingGridLayout annealing = new AnnealingGridLayout(part, cell);
    List<Consumer<LayoutGraph>> straight = new ArrayList<>();
    for (int seed = 1; seed <= (part.nodes.size() < 30 ? 6 : 4); seed++) {
      List<Point> tight = inReadingOrder(part, annealing.anneal(seed));
      for (double stretch : new double[] {1, 1.15, 1.3, 1.45}) {
        List<Point> centres =
            tight.stream().map(at -> new Point(stretch * at.x(), stretch * at.y())).toList();
        straight.add(graph -> straighten(graph, centres));
      }
    }
    Consumer<LayoutGraph> best = cheapest(part, straight);
    // A grid layout is easier to follow than its cost suggests, so it gets a margin.
    return cost(part, best) < 1.6 * cost(part, layered) ? best : layered;
  }

  /**
   * Mirrored so that the earlier edges, which follow the model's text, lie to the left and on top.
   */
  private static List<Point> inReadingOrder(LayoutGraph part, List<Point> centres) {
    Point trend = new Point(0, 0);
    for (int i = 0; i < part.edges.size(); i++) {
      double lateness = i - (part.edges.size() - 1) / 2.0;
      for (LayoutNode end : List.of(part.edges.get(i).from, part.edges.get(i).to)) {
        Point at = centres.get(part.nodes.indexOf(end));
        trend = trend.plus(lateness * at.x(), lateness * at.y());
      }
    }
    Point signs = new Point(trend.x() < -1e-3 ? -1 : 1, trend.y() < -1e-3 ? -1 : 1);
    return centres.stream().map(at -> new Point(signs.x() * at.x(), signs.y() * at.y())).toList();
  }

  private static void straighten(LayoutGraph graph, List<Point> centres) {
    for (int i = 0; i < centres.size(); i++) {
      graph.nodes.get(i).centre = centres.get(i);
      graph.nodes.get(i).label.centre = null;
    }
    for (LayoutEdge edge : graph.edges) {
      edge.bends = List.of();
      edge.label.centre = null;
    }
    EdgeRouter.turnBars(graph);
    EdgeRouter.find(graph);
  }

  private static Consumer<LayoutGraph> cheapest(
      LayoutGraph part, List<Consumer<LayoutGraph>> candidates) {
    List<Double> costs =
        candidates.stream().map(layout -> candidates.size() == 1 ? 0 : cost(part, layout)).toList();
    return candidates.get(costs.indexOf(Collections.min(costs)));
  }

  private static double cost(LayoutGraph part, Consumer<LayoutGraph> layout) {
    layout.accept(part);
    return LayoutCost.of(part) + 5 * new LabelPlacement(part).placeAll();
  }
}
