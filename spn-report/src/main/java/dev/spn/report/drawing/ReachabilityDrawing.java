package dev.spn.report.drawing;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Transition;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateSpace;
import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Colours;
import dev.spn.report.figure.Picture;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.TextLine;
import dev.spn.report.layout.LayoutEdge;
import dev.spn.report.layout.LayoutGraph;
import dev.spn.report.layout.LayoutNode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The tangible states by their numbers, and the timed firings between them. */
public final class ReachabilityDrawing {
  private static final double RADIUS = 15;

  /** With more edges, each has the letter of its transition and not the name. */
  private static final int MAX_NAMED = 24;

  private final StateSpace space;
  private final Map<List<Integer>, Set<Transition>> edges = new LinkedHashMap<>();
  private final Map<Transition, String> letters =
      new TreeMap<>(Comparator.comparingInt(Transition::index));

  /** For a small state space. Firings that lead back to their state are left out. */
  public ReachabilityDrawing(StateSpace space) {
    this.space = space;
    for (int state = 0; state < space.size(); state++) {
      for (StateSpace.Edge edge : space.edges(state)) {
        if (edge.target() != state) {
          edges
              .computeIfAbsent(List.of(state, edge.target()), key -> new LinkedHashSet<>())
              .add(edge.transition());
        }
      }
    }
    if (edges.size() > MAX_NAMED) {
      edges
          .values()
          .forEach(transitions -> transitions.forEach(transition -> letters.put(transition, "")));
      int number = 0;
      for (Map.Entry<Transition, String> entry : letters.entrySet()) {
        entry.setValue(
            (char) ('a' + number % 26) + (number < 26 ? "" : Integer.toString(number / 26)));
        number++;
      }
    }
  }

  /** The pairs of states that an arrow joins. */
  public int arrows() {
    return edges.size();
  }

  /** What the letters on the edges stand for; empty if the edges have names. */
  public String key() {
    return letters.entrySet().stream()
        .map(entry -> entry.getValue() + " = " + Names.show(entry.getKey().name()))
        .collect(Collectors.joining(", "));
  }

  /** The picture, shaded by each state's probability, or not at all if there are none. */
  public Picture draw(List<Estimate> probabilities) {
    LayoutGraph graph = new LayoutGraph();
    List<LayoutNode> nodes =
        IntStream.range(0, space.size())
            .mapToObj(
                state -> graph.node(LayoutNode.Shape.CIRCLE, 2 * RADIUS, 2 * RADIUS, List.of()))
            .toList();
    Map<LayoutEdge, String> colours = new LinkedHashMap<>();
    edges.forEach(
        (ends, transitions) -> {
          List<TextLine> label =
              transitions.stream()
                  .map(
                      each ->
                          TextLine.small(letters.getOrDefault(each, each.name())).in(colour(each)))
                  .toList();
          colours.put(
              graph.edge(nodes.get(ends.get(0)), nodes.get(ends.get(1)), label),
              label.get(0).colour());
        });
    graph.layOutInLayers();
    Canvas canvas = new Canvas();
    colours.forEach((edge, colour) -> edge.drawArrow(canvas, colour, false));
    double likeliest = probabilities.stream().mapToDouble(Estimate::value).max().orElse(0);
    for (int state = 0; state < space.size(); state++) {
      Point centre = nodes.get(state).box().centre();
      String fill =
          Colours.shade(probabilities.isEmpty() ? 0 : probabilities.get(state).value() / likeliest);
      canvas
          .circle(centre, RADIUS, fill)
          .set("class", "state")
          .child("title")
          .text(space.net().describe(space.marking(state)));
      if (space.initialProbability(state) > 0) {
        canvas.circle(centre, RADIUS - 3, "none");
      }
      canvas.text(TextLine.plain(Integer.toString(state)), centre, Canvas.Anchor.MIDDLE);
    }
    graph.drawLabels(canvas);
    return canvas.finish("The reachability graph of " + space.net().name());
  }

  private String colour(Transition transition) {
    return letters.isEmpty()
        ? Colours.BLACK
        : Colours.line(List.copyOf(letters.keySet()).indexOf(transition));
  }
}
