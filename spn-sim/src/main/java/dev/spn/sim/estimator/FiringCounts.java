package dev.spn.sim.estimator;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.source.Names;
import dev.spn.sim.path.SamplePath;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * For each transition, its firings in some segments of paths, and the number of those segments in
 * which it was enabled. They reveal behaviour that a sample has missed.
 */
public final class FiringCounts implements Serializable {
  /** Null in a copy from another machine, which is only ever merged into a local one. */
  private final transient Net net;

  private final long[] fired;
  private final long[] enabled;

  /** Starts with no segments. */
  public FiringCounts(Net net) {
    this.net = net;
    fired = new long[net.transitions().size()];
    enabled = new long[fired.length];
  }

  /** Adds the segment since the path's counts were last cleared. */
  public void add(SamplePath path) {
    for (int t = 0; t < fired.length; t++) {
      fired[t] += path.count(t);
      enabled[t] += path.wasEnabled(t) ? 1 : 0;
    }
  }

  /** Adds the segments of another. */
  public void merge(FiringCounts other) {
    for (int t = 0; t < fired.length; t++) {
      fired[t] += other.fired[t];
      enabled[t] += other.enabled[t];
    }
  }

  /** Whether a transition was ever enabled. */
  public boolean wasEnabled(Transition transition) {
    return enabled[transition.index()] > 0;
  }

  /** Whether a transition fired. */
  public boolean hasFired(Transition transition) {
    return fired[transition.index()] > 0;
  }

  /** The firings of a transition in all segments. */
  public long firings(Transition transition) {
    return fired[transition.index()];
  }

  /** The transitions that were enabled, but fired fewer times than this. */
  public List<Transition> firedFewerThan(long firings) {
    return net.transitions().stream()
        .filter(t -> wasEnabled(t) && fired[t.index()] < firings)
        .toList();
  }

  /** Whether some transition fired less than once per segment in which it was enabled. */
  public boolean hasSlowTransition() {
    return IntStream.range(0, fired.length).anyMatch(t -> fired[t] < enabled[t]);
  }

  /** Warns that these transitions were enabled but never fired, unless there are none. */
  public static void warnOfUnfired(List<Transition> unfired, SimulationContext context) {
    if (!unfired.isEmpty()) {
      context.warn(
          Names.some(unfired.stream().map(Transition::toString).toList())
              + (unfired.size() == 1 ? " was" : " were")
              + " enabled but never fired, so the intervals leave out what such a firing would"
              + " change");
    }
  }
}
