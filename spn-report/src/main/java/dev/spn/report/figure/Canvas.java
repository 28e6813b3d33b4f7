package dev.spn.report.figure;

import dev.spn.report.markup.MarkupElement;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Collects SVG shapes and tracks their bounding box, so that the picture fits them. */
public final class Canvas {
  private static final double MARGIN = 6;
  private static final double ARROW = 8;

  private final MarkupElement content = new MarkupElement("g");
  private @Nullable Box bounds;

  /** Which point of a text is given. */
  public enum Anchor {
    START,
    MIDDLE,
    END
  }

  /** Makes the picture hold this box. */
  public void include(Box box) {
    bounds = bounds == null ? box : bounds.union(box);
  }

  /** A filled shape, by the data of its path and its corners. */
  private MarkupElement path(String data, List<Point> corners) {
    corners.forEach(corner -> include(Box.around(corner, 1, 1)));
    return content.child("path").set("d", data);
  }

  /** A shape with a black outline, by the data of its path. */
  public MarkupElement shape(String data, Box box, String fill) {
    include(box);
    return outlined(content.child("path").set("d", data), fill);
  }

  /** Straight lines through some points. */
  public MarkupElement line(List<Point> points, String colour, double width) {
    return stroked(path(through(points), points), colour, width);
  }

  /** A line near some points, whose corners are rounded. */
  public MarkupElement curve(List<Point> points, double radius, String colour) {
    StringBuilder data = new StringBuilder("M" + points.get(0));
    for (int i = 1; i < points.size() - 1; i++) {
      Point corner = points.get(i);
      Point before = points.get(i - 1);
      Point after = points.get(i + 1);
      data.append('L')
          .append(corner.toward(before, Math.min(radius, corner.distance(before) / 2), 0));
      data.append('Q')
          .append(corner)
          .append(' ')
          .append(corner.toward(after, Math.min(radius, corner.distance(after) / 2), 0));
    }
    return stroked(path(data + "L" + points.get(points.size() - 1), points), colour, 1.1);
  }

  /** A polygon with no outline. */
  public MarkupElement area(List<Point> corners, String fill) {
    return path(through(corners) + "Z", corners).set("fill", fill);
  }

  /** The head of an arrow that comes from one point and ends at another. */
  public MarkupElement arrowhead(Point from, Point tip, String colour) {
    return area(List.of(tip, tip.toward(from, ARROW, 3.2), tip.toward(from, ARROW, -3.2)), colour);
  }

  /** A circle with a black outline. */
  public MarkupElement circle(Point centre, double radius, String fill) {
    return outlined(disc(centre, radius), fill);
  }

  /** A filled circle with no outline. */
  public MarkupElement dot(Point centre, double radius, String fill) {
    return disc(centre, radius).set("fill", fill);
  }

  private MarkupElement disc(Point centre, double radius) {
    include(Box.around(centre, 2 * radius, 2 * radius));
    return content.child("circle").set("cx", centre.x()).set("cy", centre.y()).set("r", radius);
  }

  /** A rectangle with a black outline. */
  public MarkupElement box(Box box, String fill) {
    return outlined(rectangle(box), fill);
  }

  /** A filled rectangle with no outline. */
  public MarkupElement patch(Box box, String fill) {
    return rectangle(box).set("fill", fill);
  }

  private MarkupElement rectangle(Box box) {
    include(box);
    return content
        .child("rect")
        .set("x", box.left())
        .set("y", box.top())
        .set("width", box.width())
        .set("height", box.height());
  }

  /** A line of text, whose height is centred on the point. */
  public MarkupElement text(TextLine text, Point at, Anchor anchor) {
    double shift = anchor == Anchor.START ? 0.5 : anchor == Anchor.END ? -0.5 : 0;
    include(Box.around(at.plus(shift * text.width(), 0), text.width(), text.height()));
    MarkupElement element =
        content
            .child("text")
            .set("x", at.x())
            .set("y", at.y() + 0.35 * text.size())
            .set("font-size", text.size())
            .set("fill", text.colour())
            .text(text.words());
    if (!text.whole().equals(text.words())) {
      element.child("title").text(text.whole());
    }
    if (anchor != Anchor.START) {
      element.set("text-anchor", anchor.name().toLowerCase(Locale.ROOT));
    }
    return text.bold() ? element.set("font-weight", "bold") : element;
  }

  /** Lines of text that fill a box from its top. */
  public void text(List<TextLine> lines, Box box, Anchor anchor) {
    double x =
        anchor == Anchor.START ? box.left() : anchor == Anchor.END ? box.right() : box.centre().x();
    double y = box.top();
    for (TextLine line : lines) {
      text(line, new Point(x, y + line.height() / 2), anchor);
      y += line.height();
    }
  }

  /** Another picture, with its top left corner at a point. */
  public void place(Picture picture, Point corner) {
    Box box = picture.bounds();
    include(new Box(corner.x(), corner.y(), corner.x() + box.width(), corner.y() + box.height()));
    content
        .child("g")
        .set("transform", "translate(" + corner.plus(-box.left(), -box.top()) + ")")
        .add(picture.content());
  }

  /** The bounds of all that is drawn. */
  public Box bounds() {
    return bounds == null ? new Box(0, 0, 0, 0) : bounds;
  }

  /** The finished picture, with a description for screen readers. */
  public Picture finish(String description) {
    return new Picture(content, bounds().grown(MARGIN), description);
  }

  private static String through(List<Point> points) {
    return points.stream().map(Point::toString).collect(Collectors.joining("L", "M", ""));
  }

  private static MarkupElement stroked(MarkupElement shape, String colour, double width) {
    return shape.set("fill", "none").set("stroke", colour).set("stroke-width", width);
  }

  private static MarkupElement outlined(MarkupElement shape, String fill) {
    return shape.set("fill", fill).set("stroke", Colours.BLACK).set("stroke-width", 1.3);
  }
}
