package dev.spn.sim.path;

import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reuses the clocks of transitions with several servers, so that a long path allocates none. */
final class ClockPool {
  private static final int MAX_CLOCKS = 10_000_000;

  private final int firstSlot;
  private final List<Clock> all = new ArrayList<>();
  private @Nullable Clock free;

  ClockPool(int firstSlot) {
    this.firstSlot = firstSlot;
  }

  Clock at(int slot) {
    return all.get(slot - firstSlot);
  }

  Clock take(Transition transition) {
    Clock clock = free;
    if (clock != null) {
      free = clock.older;
    } else if (all.size() < MAX_CLOCKS) {
      clock = new Clock(firstSlot + all.size());
      all.add(clock);
    } else {
      throw new AnalysisException(
          AnalysisException.Reason.TOO_LARGE,
          "more than 10,000,000 delays would run at once, with those of " + transition,
          "limit its servers; if its input grows without end, the net has no steady state");
    }

    return clock;
  }

  void release(Clock clock) {
    clock.older = free;
    free = clock;
  }
}
