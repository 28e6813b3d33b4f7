package dev.spn.report.figure;

import dev.spn.report.markup.MarkupElement;

/** A position or a displacement, in pixels; y grows downward. */
public record Point(double x, double y) {
  /** Moved by so much. */
  public Point plus(double right, double down) {
    return new Point(x + right, y + down);
  }

  /** The distance to another. */
  public double distance(Point other) {
    return Math.hypot(x - other.x, y - other.y);
  }

  /** The point so far along the line to another, and then so far to the left of that line. */
  public Point toward(Point other, double along, double aside) {
    double length = Math.max(1e-9, distance(other));
    double right = (other.x - x) / length;
    double down = (other.y - y) / length;
    return plus(along * right + aside * down, along * down - aside * right);
  }

  /** As a path writes it. */
  @Override
  public String toString() {
    return MarkupElement.number(x) + " " + MarkupElement.number(y);
  }
}
