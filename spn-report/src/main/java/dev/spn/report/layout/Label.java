package dev.spn.report.layout;

import dev.spn.report.figure.Box;
import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Colours;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.TextLine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lines of text beside a node or an edge, or none. */
public final class Label {
  final List<TextLine> lines;
  final double width;
  final double height;

  /** Where the layout kept room for it, and later where it is. */
  @Nullable Point centre;

  /** Whether no free spot was found. */
  boolean isCrossed;

  Canvas.Anchor anchor = Canvas.Anchor.MIDDLE;

  Label(List<TextLine> lines) {
    this.lines = lines;
    width = lines.stream().mapToDouble(TextLine::width).max().orElse(0);
    height = lines.stream().mapToDouble(TextLine::height).sum();
  }

  Box at(Point point) {
    return Box.around(point, width, height);
  }

  /** Draws it where it was placed. */
  public void draw(Canvas canvas) {
    if (centre != null) {
      if (isCrossed) {
        canvas.patch(at(centre).grown(-1), Colours.WHITE).set("fill-opacity", "0.75");
      }
      canvas.text(lines, at(centre), anchor);
    }
  }
}
