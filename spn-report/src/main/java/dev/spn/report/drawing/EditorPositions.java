package dev.spn.report.drawing;

import dev.spn.api.net.Layout;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.report.figure.Point;
import dev.spn.report.layout.LayoutEdge;
import dev.spn.report.layout.LayoutNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Places the nodes at the positions that the model's file gives. Editors differ in their units, so
 * the positions are rescaled.
 */
final class EditorPositions {
  /** The pixels between a typical node and its nearest neighbour. */
  private static final double SPACING = 90;

  private static final double MIN_SPACING = 42;
  private static final double MAX_EXTENT = 20_000;

  private EditorPositions() {}

  /**
   * Moves the nodes and bends, and returns true. It returns false if a node has no position, or if
   * two nodes would overlap at any reasonable scale.
   */
  static boolean apply(
      Layout layout,
      Map<Place, LayoutNode> places,
      Map<Transition, LayoutNode> transitions,
      Map<Layout.Link, LayoutEdge> arcs) {
    Map<LayoutNode, Point> given = new LinkedHashMap<>();
    places.forEach(
        (place, node) ->
            Optional.ofNullable(layout.places().get(place.name()))
                .ifPresent(at -> given.put(node, new Point(at.x(), at.y()))));
    transitions.forEach(
        (transition, node) ->
            Optional.ofNullable(layout.transitions().get(transition.name()))
                .ifPresent(at -> given.put(node, new Point(at.x(), at.y()))));
    if (given.size() < Math.max(2, places.size() + transitions.size())) {
      return false;
    }
    List<Point> points = List.copyOf(given.values());
    double[] nearest =
        IntStream.range(0, points.size()).mapToDouble(i -> nearest(points, i)).sorted().toArray();
    double scale =
        Math.max(
            SPACING / nearest[nearest.length / 2],
            Math.min(MIN_SPACING / nearest[0], 2 * SPACING / nearest[nearest.length / 2]));
    Point origin = points.get(0);
    UnaryOperator<Point> scaled =
        point -> new Point(scale * (point.x() - origin.x()), scale * (point.y() - origin.y()));
    Predicate<Point> isNear = point -> scale * point.distance(origin) < MAX_EXTENT;
    if (!(scale * nearest[0] > MIN_SPACING / 3) || !points.stream().allMatch(isNear)) {
      return false;
    }
    given.forEach((node, point) -> node.moveTo(scaled.apply(point)));
    arcs.forEach(
        (link, edge) ->
            edge.bendAt(
                layout.bends().getOrDefault(link, List.of()).stream()
                    .map(at -> new Point(at.x(), at.y()))
                    .filter(isNear)
                    .map(scaled)
                    .toList()));
    return true;
  }

  private static double nearest(List<Point> points, int index) {
    return IntStream.range(0, points.size())
        .filter(other -> other != index)
        .mapToDouble(other -> points.get(index).distance(points.get(other)))
        .min()
        .orElseThrow();
  }
}
