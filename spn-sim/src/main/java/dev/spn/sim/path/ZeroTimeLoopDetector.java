package dev.spn.sim.path;

import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.Names;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** Ends a path on which transitions keep firing while no time passes, as in a timeless trap. */
final class ZeroTimeLoopDetector {
  private static final int FIRINGS_PER_CHECK = 1 << 22;

  /** So many firings prove nothing, but are worth naming if the time limit comes first. */
  private static final int SUSPECT_FIRINGS = 1 << 16;

  private final PathState state;
  private final long[] counts;
  private final Supplier<List<String>> tests;
  private long firings;
  private long[] countsBefore = new long[0];
  private long[] countsWhenSuspect = new long[0];
  private int[] lowest = new int[0];

  /** The supplier names the conditions on continuous variables that are at their thresholds. */
  ZeroTimeLoopDetector(PathState state, long[] counts, Supplier<List<String>> tests) {
    this.tests = tests;
    this.state = state;
    this.counts = counts;
  }

  void timePassed() {
    firings = 0;
  }

  void fired() {
    if (++firings >= SUSPECT_FIRINGS) {
      if (firings == SUSPECT_FIRINGS) {
        countsWhenSuspect = counts.clone();
      } else if (firings % FIRINGS_PER_CHECK == 0) {
        check();
      }
    }
  }

  /** Describes the firings at this instant, if there have been suspiciously many. */
  Optional<String> suspicion() {
    return firings < 2 * SUSPECT_FIRINGS
        ? Optional.empty()
        : Optional.of(describe(firedSince(countsWhenSuspect)));
  }

  private List<String> firedSince(long[] earlierCounts) {
    return state.tables.net().transitions().stream()
        .filter(transition -> counts[transition.index()] > earlierCounts[transition.index()])
        .map(Transition::toString)
        .toList();
  }

  private String describe(List<String> looping) {
    return String.format(
        Locale.ROOT, "%s fired %,d times while no time passed", Names.some(looping), firings);
  }

  /** While some place keeps reaching new lows it is being emptied, and the firings will end. */
  private void check() {
    boolean draining = firings == FIRINGS_PER_CHECK;
    if (draining) {
      lowest = state.marking.clone();
    }
    for (int place = 0; place < lowest.length; place++) {
      draining |= state.marking[place] < lowest[place];
      lowest[place] = Math.min(lowest[place], state.marking[place]);
    }
    if (!draining) {
      List<String> looping = firedSince(countsBefore);
      if (!tests.get().isEmpty()) {
        throw PathErrors.chattering(state, tests.get(), looping);
      }
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          "a zero-time loop: " + describe(looping) + ", ending " + PathErrors.where(state),
          "give one of them a delay above 0, or give the loop a way out; `spn check` finds a"
              + " timeless trap of immediate transitions");
    }
    countsBefore = counts.clone();
  }
}
