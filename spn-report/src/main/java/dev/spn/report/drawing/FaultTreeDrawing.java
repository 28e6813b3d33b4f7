package dev.spn.report.drawing;

import dev.spn.report.figure.Box;
import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Colours;
import dev.spn.report.figure.Picture;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.TextLine;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A fault tree from the top down. An event that feeds several gates is drawn under each, and a gate
 * that does is drawn once and then referred to by a triangle.
 */
public final class FaultTreeDrawing {
  /** The most gates and events that are drawn. */
  public static final int MAX_NODES = 100;

  private static final double LEVEL = 84;
  private static final double GAP = 12;
  private static final double GATE = 32;

  private final List<?> nodes;
  private final Canvas canvas = new Canvas();
  private final Set<Integer> expanded = new HashSet<>();
  private final Set<Integer> repeated = new HashSet<>();

  /** One appearance of a node, with the width of all below it. */
  private record Branch(int node, List<Branch> inputs, double width, boolean isReference) {}

  private FaultTreeDrawing(List<?> nodes) {
    this.nodes = nodes;
  }

  /** The picture of the {@code tree} among the facts of the analysis {@code cutsets}. */
  public static Picture of(List<?> nodes) {
    FaultTreeDrawing drawing = new FaultTreeDrawing(nodes);
    drawing.draw(drawing.branch(0), 0, 0);
    return drawing.canvas.finish("The fault tree of " + drawing.fact(0, "name"));
  }

  private Object fact(int node, String key) {
    return Objects.requireNonNull(((Map<?, ?>) nodes.get(node)).get(key));
  }

  private List<?> inputs(int node) {
    return (List<?>) fact(node, "inputs");
  }

  private TextLine name(int node) {
    String name = fact(node, "name").toString();
    return TextLine.name(name.isEmpty() && repeated.contains(node) ? "(" + node + ")" : name);
  }

  private Branch branch(int node) {
    boolean isReference = !inputs(node).isEmpty() && !expanded.add(node);
    if (isReference) {
      repeated.add(node);
    }
    List<Branch> inputs =
        isReference
            ? List.of()
            : inputs(node).stream().map(input -> branch((Integer) input)).toList();
    double own = Math.max(GATE + 8, name(node).width() + 14) + GAP;
    return new Branch(
        node, inputs, Math.max(own, inputs.stream().mapToDouble(Branch::width).sum()), isReference);
  }

  /** Returns the point where its wire goes up. */
  private Point draw(Branch branch, double left, double top) {
    List<Point> inputs = new ArrayList<>();
    double x = left + (branch.width - branch.inputs.stream().mapToDouble(Branch::width).sum()) / 2;
    for (Branch input : branch.inputs) {
      inputs.add(draw(input, x, top + LEVEL));
      x += input.width;
    }
    TextLine name = name(branch.node);
    double half = name.width() / 2 + 7;
    double middle =
        inputs.isEmpty()
            ? left + branch.width / 2
            : (inputs.get(0).x() + inputs.get(inputs.size() - 1).x()) / 2;
    Point head =
        new Point(Math.max(left + half, Math.min(left + branch.width - half, middle)), top);
    Point symbol = head.plus(0, 46);
    canvas.line(List.of(head, symbol), Colours.BLACK, 1.1);
    for (Point input : inputs) {
      canvas.line(
          List.of(symbol, head.plus(0, LEVEL - 11), input.plus(0, -11), input), Colours.BLACK, 1.1);
    }
    boolean isEvent = fact(branch.node, "kind").equals("event");
    if (!name.words().isEmpty()) {
      Box box = Box.around(head.plus(0, 11), 2 * half, 22);
      canvas
          .box(box, isEvent ? Colours.WHITE : "#eef1f4")
          .child("title")
          .text(fact(branch.node, "name").toString());
      canvas.text(name, box.centre(), Canvas.Anchor.MIDDLE);
    }
    if (isEvent) {
      canvas.circle(symbol.plus(0, -6), 10, Colours.WHITE).set("class", "event");
    } else if (branch.isReference) {
      canvas.shape(
          "M" + symbol.plus(0, -16) + "l13 22h-26z", Box.around(symbol, GATE, GATE), Colours.WHITE);
    } else {
      drawGate(branch.node, symbol);
    }
    return head;
  }

  private void drawGate(int node, Point centre) {
    int count = inputs(node).size();
    String kind = fact(node, "kind").toString();
    int least = kind.equals("atleast") ? (Integer) fact(node, "least") : -1;
    String word =
        least < 0
            ? kind
            : least == 0
                ? "true"
                : least > count
                    ? "false"
                    : least == 1 ? "or" : least == count ? "and" : least + "/" + count;
    String outline =
        switch (word) {
          case "and" -> "v-15a16 16 0 0 1 32 0v15z";
          case "not", "true", "false" -> "v-30h32v30z";
          default -> "c0-16 6-25 16-31c10 6 16 15 16 31q-16-9-32 0z";
        };
    canvas
        .shape(
            "M" + centre.plus(-GATE / 2, 15) + outline,
            Box.around(centre, GATE, GATE),
            Colours.WHITE)
        .set("class", "gate");
    canvas.text(
        new TextLine(word, word.length() > 4 ? 8 : 10, Colours.BLACK, false),
        centre.plus(0, 1),
        Canvas.Anchor.MIDDLE);
  }
}
