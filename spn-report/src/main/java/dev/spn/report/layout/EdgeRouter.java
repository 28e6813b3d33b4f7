package dev.spn.report.layout;

import dev.spn.report.figure.Box;
import dev.spn.report.figure.Point;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ends each edge on the outlines of its nodes, and keeps edges between the same two nodes apart.
 */
final class EdgeRouter {
  private static final double BOW = 18;

  /** How far to the side an edge may go round a node; at last it stays straight. */
  private static final List<Double> DETOURS = List.of(28.0, -28.0, 44.0, -44.0, 0.0);

  private EdgeRouter() {}

  /** Bows a straight edge that would pass through a node, and so seem to end there. */
  static void avoidNodes(LayoutGraph graph) {
    for (LayoutEdge edge : graph.edges) {
      Point from = edge.from.centre;
      Point to = edge.to.centre;
      double length = from.distance(to);
      for (int i = 0;
          i < DETOURS.size() && (i > 0 || edge.bends.isEmpty()) && isBlocked(graph, edge);
          i++) {
        double aside = DETOURS.get(i);
        edge.bends =
            aside == 0
                ? List.of()
                : List.of(
                    from.toward(to, Math.min(length / 3, 50), aside),
                    to.toward(from, Math.min(length / 3, 50), -aside));
      }
    }
  }

  private static boolean isBlocked(LayoutGraph graph, LayoutEdge edge) {
    List<Point> points = centreLine(edge, edge.bends);
    return graph.nodes.stream()
        .filter(node -> !node.equals(edge.from) && !node.equals(edge.to))
        .anyMatch(
            node ->
                IntStream.range(1, points.size())
                    .anyMatch(
                        i ->
                            Box.around(node.centre, 32, 32)
                                    .lengthInside(points.get(i - 1), points.get(i))
                                > 8));
  }

  static void turnBars(LayoutGraph graph) {
    Map<LayoutNode, Double> sideways = new HashMap<>();
    for (LayoutEdge edge : graph.edges) {
      List<Point> points = centreLine(edge, edge.bends);
      sideways.merge(edge.from, sideways(points.get(0), points.get(1)), Double::sum);
      sideways.merge(
          edge.to,
          1.1 * sideways(points.get(points.size() - 1), points.get(points.size() - 2)),
          Double::sum);
    }
    graph.nodes.forEach(node -> node.upright = sideways.getOrDefault(node, 0.0) >= 0);
  }

  private static double sideways(Point from, Point to) {
    return (Math.abs(to.x() - from.x()) - Math.abs(to.y() - from.y())) / (1 + from.distance(to));
  }

  static void find(LayoutGraph graph) {
    Map<Set<LayoutNode>, List<LayoutEdge>> straight = new LinkedHashMap<>();
    for (LayoutEdge edge : graph.edges) {
      List<Point> bends = corners(edge);
      if (bends.isEmpty()) {
        straight.computeIfAbsent(Set.of(edge.from, edge.to), key -> new ArrayList<>()).add(edge);
      }
      edge.route = clipped(edge, bends);
    }
    for (List<LayoutEdge> twins : straight.values()) {
      Point from = twins.get(0).from.centre;
      Point to = twins.get(0).to.centre;
      for (int i = 0; twins.size() > 1 && i < twins.size(); i++) {
        Point middle = from.toward(to, from.distance(to) / 2, BOW * (i - (twins.size() - 1) / 2.0));
        twins.get(i).route = clipped(twins.get(i), List.of(middle));
      }
    }
  }

  /** The bends that lie clear of the edge's nodes and that turn it. */
  private static List<Point> corners(LayoutEdge edge) {
    List<Point> points =
        centreLine(
            edge,
            edge.bends.stream()
                .filter(
                    bend ->
                        Stream.of(edge.from, edge.to)
                            .allMatch(
                                node -> node.box().grown(10).overlap(Box.around(bend, 1, 1)) == 0))
                .toList());
    for (int i = 1; i < points.size() - 1; i++) {
      Point before = points.get(i - 1);
      Point after = points.get(i + 1);
      if (before.distance(points.get(i)) + points.get(i).distance(after)
          < before.distance(after) + 0.5) {
        points.remove(i--);
      }
    }
    return points.subList(1, points.size() - 1);
  }

  private static List<Point> centreLine(LayoutEdge edge, List<Point> bends) {
    List<Point> points = new ArrayList<>(bends);
    points.add(0, edge.from.centre);
    points.add(edge.to.centre);
    return points;
  }

  private static List<Point> clipped(LayoutEdge edge, List<Point> bends) {
    List<Point> points = centreLine(edge, bends);
    int last = points.size() - 1;
    Point source = aim(edge.from, points.get(1));
    Point target = aim(edge.to, points.get(last - 1));
    points.set(0, edge.from.exit(source, last == 1 ? target : points.get(1)));
    points.set(last, edge.to.exit(target, last == 1 ? source : points.get(last - 1)));
    return points;
  }

  /** A bar is thin, so edges that all aimed at its centre would meet in one point. */
  private static Point aim(LayoutNode node, Point from) {
    if (node.shape != LayoutNode.Shape.BAR) {
      return node.centre;
    }
    Point way =
        node.centre.toward(from, 0.3 * Math.max(node.box().width(), node.box().height()), 0);
    return node.upright ? new Point(node.centre.x(), way.y()) : new Point(way.x(), node.centre.y());
  }
}
