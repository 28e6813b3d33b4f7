package dev.spn.report.layout;

import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.TextLine;
import dev.spn.report.markup.MarkupElement;
import java.util.ArrayList;
import java.util.List;

/** An edge between two different nodes. */
public final class LayoutEdge {
  public final Label label;
  final LayoutNode from;
  final LayoutNode to;
  List<Point> bends = List.of();
  List<Point> route = List.of();

  LayoutEdge(LayoutNode from, LayoutNode to, List<TextLine> label) {
    this.from = from;
    this.to = to;
    this.label = new Label(label);
  }

  /** Sets its bend points, in place of an automatic layout. */
  public void bendAt(List<Point> points) {
    bends = List.copyOf(points);
  }

  /** Its corners, from the outline of its source to that of its target. */
  public List<Point> route() {
    return route;
  }

  /** Draws it as an arrow, with a head at its source too if it runs both ways. */
  public MarkupElement drawArrow(Canvas canvas, String colour, boolean bothWays) {
    int last = route.size() - 1;
    canvas.arrowhead(route.get(last - 1), route.get(last), colour);
    if (bothWays) {
      canvas.arrowhead(route.get(1), route.get(0), colour);
    }
    return drawLine(canvas, colour, bothWays ? 6 : 0, 6);
  }

  /** Draws its line, short of its ends by so much. */
  public MarkupElement drawLine(Canvas canvas, String colour, double atSource, double atTarget) {
    List<Point> points = new ArrayList<>(route);
    int last = route.size() - 1;
    points.set(0, route.get(0).toward(route.get(1), atSource, 0));
    points.set(last, route.get(last).toward(route.get(last - 1), atTarget, 0));
    return canvas.curve(points, 22, colour);
  }
}
