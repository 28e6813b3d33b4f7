package dev.spn.solvers.statespace.explicit;

import dev.spn.api.net.Place;
import dev.spn.api.result.AnalysisException;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.symbolic.SymbolicStateCount;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Stops a search that finds too many states, or that can be shown to be going to. */
final class ExplorationLimits {
  /**
   * Before a solution, a forecast is tried at so many states, and then at 4 and 16 times as many.
   */
  private static final long FIRST_FORECAST = 1 << 22;

  private static final int FORECASTS = 3;

  /** A unit of a forecast's budget takes about so many bytes, and as long as one state. */
  private static final double BYTES_A_UNIT = 100;

  private static final int STATES_A_UNIT = 8;
  private static final int LEAST_BUDGET = 50_000;

  private final long maxStates;
  private final boolean isToBeSolved;
  private final long heap = Runtime.getRuntime().maxMemory();
  private long nextForecast;
  private int forecastsLeft = FORECASTS;

  ExplorationLimits(long maxStates, boolean isToBeSolved) {
    this.maxStates = maxStates;
    this.isToBeSolved = isToBeSolved;
    // Four times as many states fit if they are only counted.
    nextForecast = Math.min(FIRST_FORECAST, heap / 1024) * (isToBeSolved ? 1 : 4);
  }

  boolean isExceededBy(MarkingTable table) {
    return table.size() > maxStates;
  }

  /** Checks the markings so far, of either kind, against the limits on their number. */
  void checkCount(PackedNet net, MarkingTable table, int markings) {
    if (isExceededBy(table)) {
      throw tooLarge(
          net,
          table,
          String.format(
              Locale.ROOT,
              "there are more than %,d states, a limit that --max-states can raise",
              maxStates),
          "raise --max-states");
    }
    if (markings > MarkingTable.MOST_MARKINGS) {
      throw tooLarge(
          net,
          table,
          "there are more than 805 million markings, which is the most that can be numbered",
          "solve parts of the net apart");
    }
  }

  /** Checks that there is room for the tables to grow, and for the vectors of a solution. */
  void checkMemory(PackedNet net, MarkingTable table, int markings, double growth) {
    if (!Memory.hasRoomFor(
        Math.max(growth, isToBeSolved ? MemoryEstimate.VECTORS * markings : 0))) {
      double bytes = bytes(markings, net);
      throw tooLarge(
          net,
          table,
          String.format(
              Locale.ROOT,
              "there are too many states for the memory: more than %,d, at about %.0f bytes each,"
                  + " and Java may use %s",
              markings,
              bytes / markings,
              Memory.limit()),
          MemoryEstimate.advice(2 * bytes) + " for twice as many");
    }
  }

  /** Now and then, tries to foresee the number of states, and refuses if they cannot fit. */
  void forecast(PackedNet net, int states) {
    if (forecastsLeft == 0 || states < nextForecast) {
      return;
    }
    forecastsLeft--;
    nextForecast *= 4;
    long budget = Math.max(LEAST_BUDGET, states / STATES_A_UNIT);
    Optional<SymbolicStateCount> forecast =
        Memory.hasRoomFor(BYTES_A_UNIT * budget)
            ? SymbolicStateCount.of(net, budget)
            : Optional.empty();
    if (forecast.isPresent()) {
      forecastsLeft = 0;
      refuseIfTooMany(forecast.get(), net);
    }
  }

  private void refuseIfTooMany(SymbolicStateCount forecast, PackedNet net) {
    double bytes = bytes(forecast.states(), net);
    boolean numberable = forecast.states() <= MarkingTable.MOST_MARKINGS;
    if (numberable && bytes <= heap) {
      return;
    }
    String count =
        (forecast.isExact() ? "" : "at least ")
            + String.format(
                Locale.ROOT, forecast.states() < 1e15 ? "%,.0f" : "%.3g", forecast.states());
    throw new AnalysisException(
        AnalysisException.Reason.TOO_LARGE,
        String.format(
            Locale.ROOT,
            "there are too many states for the memory: %s, which would need about %s, and Java may"
                + " use %s",
            count,
            Memory.describe(bytes),
            Memory.limit()),
        numberable
            ? "use fewer tokens, or " + MemoryEstimate.advice(bytes)
            : "use fewer tokens, or simulate; more memory would not help past 805 million states");
  }

  private double bytes(double states, PackedNet net) {
    return isToBeSolved
        ? MemoryEstimate.toSolve(states, net.layout)
        : MemoryEstimate.toExplore(states, net.layout);
  }

  /**
   * Names the place that has gained the most, in case it is unbounded in a way that was not proved.
   */
  private static AnalysisException tooLarge(
      PackedNet net, MarkingTable table, String problem, String advice) {
    int[] initial = net.net.initialMarking();
    long total = Arrays.stream(initial).asLongStream().sum();
    String suspect = "";
    long most = total + 8;
    for (int i = 0; i < 64; i++) {
      int[] marking = table.marking(table.size() - 1 - i * (table.size() / 256));
      for (Place place : net.net.places()) {
        if (marking[place.index()] > most && place.capacity().isEmpty()) {
          most = marking[place.index()];
          suspect =
              "; the place " + place + " has reached " + most + " tokens and may be unbounded";
        }
      }
    }
    return new AnalysisException(
        AnalysisException.Reason.TOO_LARGE,
        problem + suspect,
        (suspect.isEmpty() ? "use fewer tokens" : "give that place a capacity") + ", or " + advice);
  }
}
