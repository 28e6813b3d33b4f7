package dev.spn.report.graph;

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
 * Lays out each connected part of a graph by itself, and sets the parts in rows. Like parts look
 * alike.
 */
final class Arrangement {
  private static final double GAP = 36;

  private final boolean mayStraighten;
  private final Point cell;

  /** For each shape of a part, the way to lay one out. */
  private final Map<List<Integer>, Consumer<Graph>> ways = new HashMap<>();

  private Arrangement(Graph whole, boolean mayStraighten) {
    this.mayStraighten = mayStraighten;
    cell = Straightening.cellFor(whole);
  }

  static void apply(Graph whole, boolean mayStraighten) {
    if (whole.nodes.isEmpty()) {
      return;
    }
    Arrangement arrangement = new Arrangement(whole, mayStraighten);
    Point corner = new Point(0, 0);
    double bottom = 0;
    for (Graph part : parts(whole)) {
      arrangement.ways.computeIfAbsent(shape(part), key -> arrangement.choose(part)).accept(part);
      new LabelPlacement(part).placeAll();
      Box box = part.bounds();
      corner =
          corner.x() > 0 && corner.x() + box.width() > 1.15 * Clutter.PAGE_WIDTH
              ? new Point(0, bottom + GAP)
              : corner;
      part.shift(corner.x() - box.left(), corner.y() - box.top());
      bottom = Math.max(bottom, corner.y() + box.height());
      corner = corner.plus(box.width() + GAP, 0);
    }
  }

  private static List<Graph> parts(Graph whole) {
    Map<Node, List<Node>> neighbours = new HashMap<>();
    for (Edge edge : whole.edges) {
      neighbours.computeIfAbsent(edge.from, key -> new ArrayList<>()).add(edge.to);
      neighbours.computeIfAbsent(edge.to, key -> new ArrayList<>()).add(edge.from);
    }
    List<Graph> parts = new ArrayList<>();
    Map<Node, Graph> owners = new HashMap<>();
    for (Node node : whole.nodes) {
      if (!owners.containsKey(node)) {
        Graph part = new Graph();
        parts.add(part);
        for (Deque<Node> open = new ArrayDeque<>(List.of(node)); !open.isEmpty(); ) {
          Node next = open.pop();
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

  private static List<Integer> shape(Graph part) {
    return part.edges.stream()
        .flatMap(edge -> Stream.of(edge.from, edge.to))
        .map(part.nodes::indexOf)
        .toList();
  }

  private Consumer<Graph> choose(Graph part) {
    List<Consumer<Graph>> tries = new ArrayList<>();
    Layering.worthTrying(part.nodes.size() + part.edges.size())
        .forEach(layering -> tries.add(layering::apply));
    Consumer<Graph> layered = clearest(part, tries);
    if (!mayStraighten || !Straightening.suits(part)) {
      return layered;
    }
    layered.accept(part);
    Straightening straightening = new Straightening(part, cell);
    List<Consumer<Graph>> straight = new ArrayList<>();
    for (int seed = 1; seed <= (part.nodes.size() < 30 ? 6 : 4); seed++) {
      List<Point> tight = inReadingOrder(part, straightening.anneal(seed));
      for (double stretch : new double[] {1, 1.15, 1.3, 1.45}) {
        List<Point> centres =
            tight.stream().map(at -> new Point(stretch * at.x(), stretch * at.y())).toList();
        straight.add(graph -> straighten(graph, centres));
      }
    }
    Consumer<Graph> best = clearest(part, straight);
    // Straight lines on a grid are easier to follow than their length says.
    return clutter(part, best) < 1.6 * clutter(part, layered) ? best : layered;
  }

  /**
   * Mirrored so that the earlier edges, which follow the model's text, lie to the left and on top.
   */
  private static List<Point> inReadingOrder(Graph part, List<Point> centres) {
    Point trend = new Point(0, 0);
    for (int i = 0; i < part.edges.size(); i++) {
      double lateness = i - (part.edges.size() - 1) / 2.0;
      for (Node end : List.of(part.edges.get(i).from, part.edges.get(i).to)) {
        Point at = centres.get(part.nodes.indexOf(end));
        trend = trend.plus(lateness * at.x(), lateness * at.y());
      }
    }
    Point signs = new Point(trend.x() < -1e-3 ? -1 : 1, trend.y() < -1e-3 ? -1 : 1);
    return centres.stream().map(at -> new Point(signs.x() * at.x(), signs.y() * at.y())).toList();
  }

  private static void straighten(Graph graph, List<Point> centres) {
    for (int i = 0; i < centres.size(); i++) {
      graph.nodes.get(i).centre = centres.get(i);
      graph.nodes.get(i).label.centre = null;
    }
    for (Edge edge : graph.edges) {
      edge.bends = List.of();
      edge.label.centre = null;
    }
    Routes.turnBars(graph);
    Routes.find(graph);
  }

  private static Consumer<Graph> clearest(Graph part, List<Consumer<Graph>> tries) {
    List<Double> clutters =
        tries.stream().map(way -> tries.size() == 1 ? 0 : clutter(part, way)).toList();
    return tries.get(clutters.indexOf(Collections.min(clutters)));
  }

  private static double clutter(Graph part, Consumer<Graph> way) {
    way.accept(part);
    return Clutter.of(part) + 5 * new LabelPlacement(part).placeAll();
  }
}
