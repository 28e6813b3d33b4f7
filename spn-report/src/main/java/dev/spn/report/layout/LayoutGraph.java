package dev.spn.report.layout;

import dev.spn.report.figure.Box;
import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.TextLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Nodes and edges to lay out. Their order decides all ties, so the result is always the same. */
public final class LayoutGraph {
  final List<LayoutNode> nodes = new ArrayList<>();
  final List<LayoutEdge> edges = new ArrayList<>();

  /** Adds a node. A bar's size is that when it lies flat. */
  public LayoutNode node(
      LayoutNode.Shape shape, double width, double height, List<TextLine> label) {
    LayoutNode node = new LayoutNode(shape, width, height, label);
    nodes.add(node);
    return node;
  }

  /** Adds an edge. */
  public LayoutEdge edge(LayoutNode from, LayoutNode to, List<TextLine> label) {
    LayoutEdge edge = new LayoutEdge(from, to, label);
    edges.add(edge);
    return edge;
  }

  /** Lays it out in layers. */
  public void layOutInLayers() {
    ComponentLayout.apply(this, false);
  }

  /** Lays it out in layers, or on a grid where that is clearer. */
  public void layOut() {
    ComponentLayout.apply(this, true);
  }

  /** The bounding box of its nodes, edges and labels. */
  Box bounds() {
    List<Box> boxes = new ArrayList<>();
    nodes.forEach(node -> boxes.add(node.box()));
    edges.forEach(edge -> edge.route.forEach(point -> boxes.add(Box.around(point, 0, 0))));
    labels()
        .forEach(label -> Optional.ofNullable(label.centre).map(label::at).ifPresent(boxes::add));
    return boxes.stream().reduce(Box::union).orElseThrow();
  }

  void shift(double right, double down) {
    nodes.forEach(node -> node.centre = node.centre.plus(right, down));
    edges.forEach(
        edge -> edge.route = edge.route.stream().map(point -> point.plus(right, down)).toList());
    labels()
        .forEach(
            label -> label.centre = label.centre == null ? null : label.centre.plus(right, down));
  }

  private Stream<Label> labels() {
    return Stream.concat(
        nodes.stream().map(node -> node.label), edges.stream().map(edge -> edge.label));
  }

  /** Finishes a layout whose nodes and bends were placed by hand. */
  public void keepPositions() {
    EdgeRouter.avoidNodes(this);
    EdgeRouter.turnBars(this);
    EdgeRouter.find(this);
    new LabelPlacement(this).placeAll();
  }

  /** Draws the labels, which go on top of all else. */
  public void drawLabels(Canvas canvas) {
    labels().forEach(label -> label.draw(canvas));
  }
}
