package dev.spn.report.drawing;

import dev.spn.api.net.Layout;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.report.figure.Point;
import dev.spn.report.graph.Edge;
import dev.spn.report.graph.Node;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Puts a net where its editor had it. Editors differ in their units, so the scale is our own. */
final class FilePositions {
  /** Between a typical node and its nearest neighbour. */
  private static final double SPACING = 90;

  private static final double LEAST_SPACING = 42;
  private static final double MOST_EXTENT = 20_000;

  private FilePositions() {}

  /** False if a node has no position, or if at any fair scale two nodes would cover each other. */
  static boolean apply(
      Layout layout,
      Map<Place, Node> places,
      Map<Transition, Node> transitions,
      Map<Layout.Link, Edge> arcs) {
    Map<Node, Point> given = new LinkedHashMap<>();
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
            Math.min(LEAST_SPACING / nearest[0], 2 * SPACING / nearest[nearest.length / 2]));
    Point origin = points.get(0);
    UnaryOperator<Point> scaled =
        point -> new Point(scale * (point.x() - origin.x()), scale * (point.y() - origin.y()));
    Predicate<Point> isNear = point -> scale * point.distance(origin) < MOST_EXTENT;
    if (!(scale * nearest[0] > LEAST_SPACING / 3) || !points.stream().allMatch(isNear)) {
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
