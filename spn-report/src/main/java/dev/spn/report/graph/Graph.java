package dev.spn.report.graph;

import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Text;
import java.util.ArrayList;
import java.util.List;

/** Nodes and edges to lay out. Their order decides all ties, so the result is always the same. */
public final class Graph {
  final List<Node> nodes = new ArrayList<>();
  final List<Edge> edges = new ArrayList<>();

  /** Adds a node. A bar's size is that when it lies flat. */
  public Node node(Node.Shape shape, double width, double height, List<Text> label) {
    Node node = new Node(shape, width, height, label);
    nodes.add(node);
    return node;
  }

  /** Adds an edge. */
  public Edge edge(Node from, Node to, List<Text> label) {
    Edge edge = new Edge(from, to, label);
    edges.add(edge);
    return edge;
  }

  /** Tries several layerings, and keeps the clearest. */
  public void layOut() {
    List<Layering> tries = Layering.worthTrying(nodes.size() + edges.size());
    Layering best = tries.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (Layering layering : tries.size() == 1 ? List.<Layering>of() : tries) {
      layering.apply(this);
      Routes.find(this);
      double clutter = Clutter.of(this);
      if (clutter < least) {
        least = clutter;
        best = layering;
      }
    }
    best.apply(this);
    Routes.find(this);
    new LabelPlacement(this).placeAll();
  }

  /** Finishes a layout whose nodes and bends were placed by hand. */
  public void keepPositions() {
    Routes.turnBars(this);
    Routes.find(this);
    new LabelPlacement(this).placeAll();
  }

  /** Draws the labels, which go on top of all else. */
  public void drawLabels(Canvas canvas) {
    nodes.forEach(node -> node.label.draw(canvas));
    edges.forEach(edge -> edge.label.draw(canvas));
  }
}
