package dev.spn.api.statespace;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The size of a state space.
 *
 * @param tangible the markings in which time passes
 * @param vanishing the distinct markings in which an immediate transition is enabled, if counted
 * @param edges the pairs of a tangible marking and a timed transition that is enabled in it
 * @param deadlocks the markings in which nothing is enabled
 */
public record StateCounts(long tangible, OptionalLong vanishing, long edges, long deadlocks) {
  /** The counts by name, in the order that results show them. */
  public Map<String, Long> byName() {
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put("tangible", tangible);
    vanishing.ifPresent(count -> counts.put("vanishing", count));
    counts.put("edges", edges);
    counts.put("deadlocks", deadlocks);
    return counts;
  }
}
