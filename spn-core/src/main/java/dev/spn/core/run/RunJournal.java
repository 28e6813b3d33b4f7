package dev.spn.core.run;

import dev.spn.api.service.Journal;
import dev.spn.api.statespace.StateCounts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a run's state counts, and the time of each phase apart from the phases inside it. */
final class RunJournal implements Journal {
  private static final int MAX_RECURRENT = 4;

  private final List<int[]> recurrent = new ArrayList<>();
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private @Nullable StateCounts counts;
  private long bookedNanos;
  private OptionalLong firings = OptionalLong.empty();

  @Override
  public void explored(StateCounts found) {
    counts = found;
  }

  @Override
  public <T> T timed(String phase, Supplier<T> work) {
    long bookedBefore = bookedNanos;
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      long own = System.nanoTime() - start - (bookedNanos - bookedBefore);
      bookedNanos += own;
      seconds.put(phase, seconds.getOrDefault(phase, 0.0) + own / 1e9);
    }
  }

  @Override
  public void fired(long count) {
    firings = OptionalLong.of(firings.orElse(0) + count);
  }

  @Override
  public void recurrent(int[] marking) {
    if (recurrent.size() < MAX_RECURRENT) {
      recurrent.add(marking.clone());
    }
  }

  /** The first few recurrent markings that were reported since the last call. */
  List<int[]> takeRecurrent() {
    List<int[]> taken = List.copyOf(recurrent);
    recurrent.clear();
    return taken;
  }

  /** The firings since the last call, if anything was simulated. */
  OptionalLong takeFirings() {
    OptionalLong taken = firings;
    firings = OptionalLong.empty();
    return taken;
  }

  Optional<StateCounts> counts() {
    return Optional.ofNullable(counts);
  }

  Map<String, Double> seconds() {
    return Collections.unmodifiableMap(new LinkedHashMap<>(seconds));
  }
}
