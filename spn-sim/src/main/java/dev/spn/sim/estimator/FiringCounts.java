package dev.spn.sim.estimator;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.source.Names;
import dev.spn.sim.path.SamplePath;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** How often each transition fired in some stretches of paths, and in how many it was enabled. */
public final class FiringCounts implements Serializable {
  /** A copy from another machine has none, and is only merged. */
  private final transient Net net;

  private final long[] fired;
  private final long[] enabled;

  /** Of no stretch yet. */
  public FiringCounts(Net net) {
    this.net = net;
    fired = new long[net.transitions().size()];
    enabled = new long[fired.length];
  }

  /** Adds the stretch since the path's counts were cleared. */
  public void add(SamplePath path) {
    for (int t = 0; t < fired.length; t++) {
      fired[t] += path.count(t);
      enabled[t] += path.wasEnabled(t) ? 1 : 0;
    }
  }

  /** Adds other stretches. */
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

  /** How often it fired. */
  public long firings(Transition transition) {
    return fired[transition.index()];
  }

  /** The transitions that were enabled, but fired fewer times than this. */
  public List<Transition> rarerThan(long firings) {
    return net.transitions().stream()
        .filter(t -> wasEnabled(t) && fired[t.index()] < firings)
        .toList();
  }

  /** Whether a transition fired less than once for each stretch in which it was enabled. */
  public boolean hasSlow() {
    return IntStream.range(0, fired.length).anyMatch(t -> fired[t] < enabled[t]);
  }

  /** Warns that these were enabled and never fired, if there are any. */
  public static void warnOfUnfired(List<Transition> unfired, SimulationContext lab) {
    if (!unfired.isEmpty()) {
      lab.warn(
          Names.some(unfired.stream().map(Transition::toString).toList())
              + (unfired.size() == 1 ? " was" : " were")
              + " enabled but never fired, so the intervals leave out what such a firing would"
              + " change");
    }
  }
}
