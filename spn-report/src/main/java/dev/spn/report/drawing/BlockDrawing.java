package dev.spn.report.drawing;

import dev.spn.api.diagram.BlockDiagram;
import dev.spn.report.figure.Box;
import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Colours;
import dev.spn.report.figure.Picture;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.TextLine;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A block diagram from left to right, with each part's impact factor. A part that stands in several
 * branches is drawn in each.
 */
public final class BlockDrawing {
  /** The most parts that are drawn, counting each repetition. */
  public static final int MAX_PARTS = 150;

  private static final double WIRE = 14;
  private static final double CAPTION = 20;
  private static final double GAP = 8;
  private static final double UNIT_HEIGHT = 38;

  private final BlockDiagram diagram;
  private final Canvas canvas = new Canvas();
  private final Map<String, Size> sizes = new HashMap<>();

  /** The extent of a part: its width, and its height above and below the wire through it. */
  private record Size(double width, double above, double below) {}

  private BlockDrawing(BlockDiagram diagram) {
    this.diagram = diagram;
  }

  /** The picture, unless it would have too many parts. */
  public static Optional<Picture> of(BlockDiagram diagram) {
    List<String> parts = new ArrayList<>(List.of(diagram.system()));
    for (int i = 0; i < parts.size() && parts.size() <= MAX_PARTS; i++) {
      parts.addAll(diagram.branches(parts.get(i)));
    }
    return parts.size() > MAX_PARTS
        ? Optional.empty()
        : Optional.of(new BlockDrawing(diagram).draw());
  }

  private Picture draw() {
    double end = size(diagram.system()).width + WIRE;
    draw(diagram.system(), new Point(0, 0));
    wire(new Point(-WIRE, 0), new Point(0, 0));
    wire(new Point(end - WIRE, 0), new Point(end, 0));
    canvas.dot(new Point(-WIRE, 0), 3.5, Colours.BLACK);
    canvas.dot(new Point(end, 0), 3.5, Colours.BLACK);
    return canvas.finish("The block diagram of " + diagram.system());
  }

  private BigInteger whole(String block) {
    return diagram.weights(block).stream().reduce(BigInteger.ZERO, BigInteger::add);
  }

  private boolean isSeries(String block) {
    return diagram.needed(block).equals(whole(block));
  }

  private boolean isWeighted(String block) {
    return diagram.weights(block).stream().anyMatch(weight -> !weight.equals(BigInteger.ONE));
  }

  private TextLine vote(String block) {
    return TextLine.small(diagram.needed(block) + "/" + whole(block)).in(Colours.BLACK);
  }

  private double voter(String block) {
    return diagram.needed(block).equals(BigInteger.ONE) ? 0 : vote(block).width() + 12;
  }

  private double lead(String block) {
    return WIRE + (isWeighted(block) ? TextLine.small(whole(block).toString()).width() + 4 : 0);
  }

  private TextLine impact(String part) {
    return TextLine.small(diagram.impact(part).toString()).in(Colours.RED);
  }

  private Size size(String part) {
    Size size = sizes.get(part);
    if (size == null) {
      size = measure(part);
      sizes.put(part, size);
    }
    return size;
  }

  private Size measure(String part) {
    List<Size> inner = diagram.branches(part).stream().map(this::size).toList();
    if (inner.isEmpty()) {
      return new Size(
          20 + Math.max(30, Math.max(TextLine.name(part).width(), impact(part).width())),
          UNIT_HEIGHT / 2,
          UNIT_HEIGHT / 2);
    }
    double caption = TextLine.small(part).width() + impact(part).width() + 20;
    if (isSeries(part)) {
      return new Size(
          Math.max(caption, inner.stream().mapToDouble(each -> each.width + WIRE).sum() + WIRE),
          CAPTION + inner.stream().mapToDouble(Size::above).max().orElseThrow(),
          GAP + inner.stream().mapToDouble(Size::below).max().orElseThrow());
    }
    double height = inner.stream().mapToDouble(each -> each.above + each.below + GAP).sum() - GAP;
    double width = inner.stream().mapToDouble(Size::width).max().orElseThrow();
    // The wire passes midway between those of the outer branches.
    double above = (height + inner.get(0).above - inner.get(inner.size() - 1).below) / 2;
    return new Size(
        Math.max(caption, width + 3 * WIRE + lead(part) + voter(part)),
        CAPTION + above,
        GAP + height - above);
  }

  private void draw(String part, Point entry) {
    Size size = size(part);
    Box box =
        new Box(entry.x(), entry.y() - size.above, entry.x() + size.width, entry.y() + size.below);
    if (diagram.branches(part).isEmpty()) {
      canvas
          .box(box, Colours.shade(0.6 * diagram.impact(part).doubleValue()))
          .set("class", "unit")
          .child("title")
          .text(part);
      canvas.text(
          List.of(TextLine.name(part), impact(part).in(Colours.BLACK)),
          box.grown(-5),
          Canvas.Anchor.MIDDLE);
      return;
    }
    canvas.patch(box, "none").set("stroke", "#aab1b9").set("stroke-dasharray", "4 3").set("rx", 5);
    Point caption = new Point(box.left() + 6, box.top() + CAPTION / 2);
    canvas.text(TextLine.small(part), caption, Canvas.Anchor.START);
    canvas.text(
        impact(part), caption.plus(TextLine.small(part).width() + 7, 0), Canvas.Anchor.START);
    Point exit = entry.plus(size.width, 0);
    if (isSeries(part)) {
      Point at = entry;
      for (String branch : diagram.branches(part)) {
        wire(at, at.plus(WIRE, 0));
        draw(branch, at.plus(WIRE, 0));
        at = at.plus(WIRE + size(branch).width, 0);
      }
      wire(at, exit);
    } else {
      drawBranches(part, entry, exit, box.top() + CAPTION);
    }
  }

  private void drawBranches(String block, Point entry, Point exit, double top) {
    Point fork = entry.plus(WIRE, 0);
    Point join = exit.plus(-WIRE - voter(block) / 2, 0);
    wire(entry, fork);
    wire(join, exit);
    List<String> branches = diagram.branches(block);
    double widest = branches.stream().mapToDouble(branch -> size(branch).width).max().orElseThrow();
    double y = top;
    for (int i = 0; i < branches.size(); i++) {
      Size size = size(branches.get(i));
      y += size.above;
      Point start = new Point(fork.x() + lead(block) + (widest - size.width) / 2, y);
      wire(fork, new Point(fork.x(), y), start);
      wire(start.plus(size.width, 0), new Point(join.x(), y), join);
      draw(branches.get(i), start);
      if (isWeighted(block)) {
        canvas.text(
            TextLine.small(diagram.weights(block).get(i).toString()),
            new Point(fork.x() + 5, y - 8),
            Canvas.Anchor.START);
      }
      y += size.below + GAP;
    }
    if (voter(block) > 0) {
      canvas.circle(join, voter(block) / 2, Colours.WHITE);
      canvas.text(vote(block), join, Canvas.Anchor.MIDDLE);
    }
  }

  private void wire(Point... points) {
    canvas.line(List.of(points), Colours.BLACK, 1.2);
  }
}
