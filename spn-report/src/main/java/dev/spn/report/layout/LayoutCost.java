package dev.spn.report.layout;

import dev.spn.report.figure.Box;
import dev.spn.report.figure.Point;
import java.util.ArrayList;
import java.util.List;

/**
 * How hard a layout is to read, in pixels: the length of its edges, with penalties for crossings,
 * for edges through nodes, and for exceeding the page.
 */
final class LayoutCost {
  private static final double CROSSING = 260;
  static final double PAGE_WIDTH = 900;
  private static final double PAGE_HEIGHT = 1100;

  private LayoutCost() {}

  static double of(LayoutGraph graph) {
    double cost = 0;
    Box bounds = graph.nodes.stream().map(LayoutNode::box).reduce(Box::union).orElseThrow();
    List<List<Point>> segments = new ArrayList<>();
    for (LayoutEdge edge : graph.edges) {
      for (int i = 1; i < edge.route.size(); i++) {
        List<Point> segment = edge.route.subList(i - 1, i + 1);
        cost += segment.get(0).distance(segment.get(1));
        for (List<Point> other : segments) {
          cost += separates(segment, other) && separates(other, segment) ? CROSSING : 0;
        }
        for (LayoutNode node : graph.nodes) {
          cost += 20 * node.box().grown(-5).lengthInside(segment.get(0), segment.get(1));
        }
        segments.add(segment);
      }
    }
    double shrinking =
        Math.max(1, Math.max(bounds.width() / PAGE_WIDTH, bounds.height() / PAGE_HEIGHT));
    return (cost + bounds.height()) * shrinking * shrinking;
  }

  /** Whether the ends of one segment lie on both sides of the line through another. */
  private static boolean separates(List<Point> line, List<Point> ends) {
    return side(line.get(0), line.get(1), ends.get(0)) * side(line.get(0), line.get(1), ends.get(1))
        < 0;
  }

  private static double side(Point from, Point to, Point point) {
    return (to.x() - from.x()) * (point.y() - from.y())
        - (to.y() - from.y()) * (point.x() - from.x());
  }
}
