package dev.spn.report.layout;

import dev.spn.report.figure.Box;
import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Point;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Greedy label placement: each label in turn takes the spot near its node or edge where it covers
 * least. A second pass lets early labels react to later ones.
 */
final class LabelPlacement {
  private static final double GAP = 5;

  /** Right, below, above and left, and then the corners. */
  private static final List<Point> SIDES =
      List.of(
          new Point(1, 0),
          new Point(0, 1),
          new Point(0, -1),
          new Point(-1, 0),
          new Point(1, 1),
          new Point(1, -1),
          new Point(-1, 1),
          new Point(-1, -1));

  private final LayoutGraph graph;
  private final Map<Label, Box> placed = new LinkedHashMap<>();

  LabelPlacement(LayoutGraph graph) {
    this.graph = graph;
  }

  /** Places all labels, and returns the cost of what they still cover. */
  double placeAll() {
    Map<Label, List<Point>> spots = new LinkedHashMap<>();
    graph.nodes.forEach(node -> spots.put(node.label, spots(node)));
    graph.edges.forEach(edge -> spots.put(edge.label, spots(edge)));
    spots.keySet().removeIf(label -> label.lines.isEmpty());
    for (Label label : spots.keySet()) {
      if (label.centre != null) {
        placed.put(label, label.at(label.centre));
      }
    }
    for (int round = 0; round < 2; round++) {
      spots.forEach(this::place);
    }
    for (LayoutNode node : graph.nodes) {
      double right = node.label.centre == null ? 0 : node.label.centre.x() - node.centre.x();
      node.label.anchor =
          right > node.label.width / 2
              ? Canvas.Anchor.START
              : right < -node.label.width / 2 ? Canvas.Anchor.END : Canvas.Anchor.MIDDLE;
    }
    double cost = 0;
    for (Label label : spots.keySet()) {
      Box box = Objects.requireNonNull(placed.remove(label));
      double hidden = hidden(box);
      label.isCrossed = hidden > 20;
      cost += hidden;
      placed.put(label, box);
    }
    return cost;
  }

  private static List<Point> spots(LayoutNode node) {
    List<Point> spots = new ArrayList<>();
    Optional.ofNullable(node.label.centre).ifPresent(spots::add);
    for (Point side : SIDES) {
      double inset = side.x() * side.y() == 0 ? 0 : node.shape == LayoutNode.Shape.CIRCLE ? 8 : 4;
      spots.add(
          node.centre.plus(
              side.x() * ((node.box().width() + node.label.width) / 2 + GAP - inset),
              side.y() * ((node.box().height() + node.label.height) / 2 + GAP - inset)));
    }
    // Between those, for a node with edges on all sides.
    for (Point side : SIDES.subList(4, SIDES.size())) {
      double right = side.x() * ((node.box().width() + node.label.width) / 2 + GAP);
      double down = side.y() * ((node.box().height() + node.label.height) / 2 + GAP);
      spots.add(node.centre.plus(right, side.y() * (node.label.height / 2 + 3)));
      spots.add(node.centre.plus(side.x() * (node.label.width / 2 + 4), down));
      spots.add(node.centre.plus(right, side.y() * node.label.height / 4));
      spots.add(node.centre.plus(side.x() * node.label.width / 4, down));
    }
    return spots;
  }

  private static List<Point> spots(LayoutEdge edge) {
    List<Point> spots = new ArrayList<>();
    Optional.ofNullable(edge.label.centre).ifPresent(spots::add);
    for (double share : new double[] {0.5, 0.3, 0.7}) {
      for (int i = 1; i < edge.route.size(); i++) {
        Point from = edge.route.get(i - 1);
        Point to = edge.route.get(i);
        double length = Math.max(1, from.distance(to));
        double aside =
            3
                + (edge.label.width * Math.abs(to.y() - from.y())
                        + edge.label.height * Math.abs(to.x() - from.x()))
                    / (2 * length);
        spots.add(from.toward(to, share * length, aside));
        spots.add(from.toward(to, share * length, -aside));
      }
    }
    return spots;
  }

  private void place(Label label, List<Point> spots) {
    placed.remove(label);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < spots.size() && least > i; i++) {
      double cost = i + hidden(label.at(spots.get(i)));
      if (cost < least) {
        least = cost;
        label.centre = spots.get(i);
        placed.put(label, label.at(spots.get(i)));
      }
    }
  }

  private double hidden(Box box) {
    double cost = 0;
    for (LayoutNode node : graph.nodes) {
      cost +=
          3 * Math.max(0, box.overlap(node.box()) - 12) + 0.02 * box.overlap(node.box().grown(8));
    }
    for (Box other : placed.values()) {
      cost += 3 * box.overlap(other) + 0.3 * box.grown(3).overlap(other);
    }
    for (LayoutEdge edge : graph.edges) {
      for (int i = 1; i < edge.route.size(); i++) {
        cost += 6 * box.grown(1).lengthInside(edge.route.get(i - 1), edge.route.get(i));
      }
    }
    return cost;
  }
}
