package dev.spn.api.net;

import java.util.List;
import java.util.Map;

/**
 * Where an editor drew the net; a model's attachment. Nodes go by name, and any may be missing.
 *
 * @param places the centre of each place
 * @param transitions the centre of each transition
 * @param bends the points that each arc passes, from its source to its target
 */
public record Layout(
    Map<String, Point> places, Map<String, Point> transitions, Map<Link, List<Point>> bends) {
  /** A layout that places nothing. */
  public static final Layout EMPTY = new Layout(Map.of(), Map.of(), Map.of());

  /** Copies the maps. */
  public Layout {
    places = Map.copyOf(places);
    transitions = Map.copyOf(transitions);
    bends = Map.copyOf(bends);
  }

  /** A position; y grows downward. */
  public record Point(double x, double y) {}

  /** Which of a transition's arcs to a place is meant. */
  public enum Role {
    INPUT,
    OUTPUT,
    INHIBITOR
  }

  /** An arc, by the names of its ends. */
  public record Link(String place, String transition, Role role) {}
}
