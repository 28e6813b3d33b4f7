package dev.spn.pnml;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.service.Context;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Collects the positions of nodes and the bends of arcs. A layout changes no result, so a bad point
 * is dropped with a warning.
 */
final class LayoutCollector {
  private final Context context;
  private final Map<String, Layout.Point> places = new HashMap<>();
  private final Map<String, Layout.Point> transitions = new HashMap<>();
  private final Map<Layout.Link, List<Layout.Point>> bends = new HashMap<>();

  LayoutCollector(Context context) {
    this.context = context;
  }

  void place(Formula.Name name, PnmlElement node) {
    position(node).ifPresent(point -> places.put(name.text(), point));
  }

  void transition(Formula.Name name, PnmlElement node) {
    position(node).ifPresent(point -> transitions.put(name.text(), point));
  }

  /** Takes the {@code position} children of an element as the bends of an arc. */
  void bends(Formula.Name place, Formula.Name transition, Layout.Role role, PnmlElement graphics) {
    List<Layout.Point> points = points(graphics);
    if (!points.isEmpty()) {
      bends.put(new Layout.Link(place.text(), transition.text(), role), points);
    }
  }

  Model attachTo(Model model) {
    return places.isEmpty() && transitions.isEmpty() && bends.isEmpty()
        ? model
        : model.withAttachment(Layout.class, new Layout(places, transitions, bends));
  }

  private Optional<Layout.Point> position(PnmlElement node) {
    return node.child("graphics").flatMap(graphics -> points(graphics).stream().findFirst());
  }

  private List<Layout.Point> points(PnmlElement graphics) {
    List<Layout.Point> points = new ArrayList<>();
    for (PnmlElement position : graphics.children()) {
      if (position.name().equals("position")) {
        try {
          points.add(new Layout.Point(coordinate(position, "x"), coordinate(position, "y")));
        } catch (NumberFormatException e) {
          context.warn("positions that are not numbers are left out of the drawing");
        }
      }
    }
    return List.copyOf(points);
  }

  private static double coordinate(PnmlElement position, String axis) {
    double value = Double.parseDouble(position.attribute(axis));
    if (!Double.isFinite(value)) {
      throw new NumberFormatException();
    }
    return value;
  }
}
