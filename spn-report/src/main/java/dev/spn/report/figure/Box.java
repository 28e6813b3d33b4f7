package dev.spn.report.figure;

/** An upright rectangle. */
public record Box(double left, double top, double right, double bottom) {
  /** The box with this centre and size. */
  public static Box around(Point centre, double width, double height) {
    return new Box(
        centre.x() - width / 2,
        centre.y() - height / 2,
        centre.x() + width / 2,
        centre.y() + height / 2);
  }

  /** Its width. */
  public double width() {
    return right - left;
  }

  /** Its height. */
  public double height() {
    return bottom - top;
  }

  /** Its centre. */
  public Point centre() {
    return new Point((left + right) / 2, (top + bottom) / 2);
  }

  /** With a margin on each side. */
  public Box grown(double margin) {
    return new Box(left - margin, top - margin, right + margin, bottom + margin);
  }

  /** The smallest box that holds both. */
  public Box union(Box other) {
    return new Box(
        Math.min(left, other.left),
        Math.min(top, other.top),
        Math.max(right, other.right),
        Math.max(bottom, other.bottom));
  }

  /** The area that both cover. */
  public double overlap(Box other) {
    return Math.max(0, Math.min(right, other.right) - Math.max(left, other.left))
        * Math.max(0, Math.min(bottom, other.bottom) - Math.max(top, other.top));
  }

  /** How much of a segment lies inside, by Liang and Barsky's clipping. */
  public double lengthInside(Point from, Point to) {
    double[] steps = {from.x() - to.x(), to.x() - from.x(), from.y() - to.y(), to.y() - from.y()};
    double[] room = {from.x() - left, right - from.x(), from.y() - top, bottom - from.y()};
    double enters = 0;
    double leaves = 1;
    for (int side = 0; side < steps.length; side++) {
      if (steps[side] < 0) {
        enters = Math.max(enters, room[side] / steps[side]);
      } else if (steps[side] > 0) {
        leaves = Math.min(leaves, room[side] / steps[side]);
      } else if (room[side] < 0) {
        return 0;
      }
    }
    return enters < leaves ? (leaves - enters) * from.distance(to) : 0;
  }
}
