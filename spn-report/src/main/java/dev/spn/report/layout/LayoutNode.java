package dev.spn.report.layout;

import dev.spn.report.figure.Box;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.TextLine;
import java.util.List;

/** A node of a graph. */
public final class LayoutNode {
  /** Its outline. A bar is a box that turns, so that it lies across its edges. */
  public enum Shape {
    CIRCLE,
    BOX,
    BAR
  }

  public final Label label;
  final Shape shape;
  private final double width;
  private final double height;
  Point centre = new Point(0, 0);
  boolean upright;

  LayoutNode(Shape shape, double width, double height, List<TextLine> label) {
    this.shape = shape;
    this.width = width;
    this.height = height;
    this.label = new Label(label);
  }

  /** Where it is. */
  public Box box() {
    return shape == Shape.BAR && upright
        ? Box.around(centre, height, width)
        : Box.around(centre, width, height);
  }

  /** Sets its centre, in place of an automatic layout. */
  public void moveTo(Point point) {
    centre = point;
  }

  boolean covers(Point point) {
    Box box = box();
    return shape == Shape.CIRCLE
        ? centre.distance(point) <= width / 2
        : Math.abs(point.x() - centre.x()) <= box.width() / 2
            && Math.abs(point.y() - centre.y()) <= box.height() / 2;
  }

  /**
   * The point where the line from a point inside to one outside crosses its outline, by bisection.
   */
  Point exit(Point inside, Point outside) {
    double in = 0;
    double out = inside.distance(outside);
    for (int i = 0; i < 20; i++) {
      double middle = (in + out) / 2;
      if (covers(inside.toward(outside, middle, 0))) {
        in = middle;
      } else {
        out = middle;
      }
    }
    return inside.toward(outside, out, 0);
  }
}
