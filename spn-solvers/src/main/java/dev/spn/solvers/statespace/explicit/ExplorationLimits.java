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

/**
 * Stops a search that exceeds {@code --max-states} or the memory, or that a symbolic count shows is
 * going to.
 */
final class ExplorationLimits {

  /**
   * A search for a generator first tries a symbolic count at this many states. If that runs out of
   * budget, it tries again at 4 and at 16 times as many.
   */
  private static final long FIRST_ATTEMPT = 1 << 22;

  private static final int ATTEMPTS = 3;

  /** About the bytes that a unit of the symbolic count's budget takes. */
  private static final double BYTES_PER_UNIT = 100;

  /**
   * A unit takes about as long as exploring one state, so a count adds an eighth to the time so
   * far.
   */
  private static final int STATES_PER_UNIT = 8;

  private static final int MIN_BUDGET = 50_000;

  private final long maxStates;
  private final boolean isToBeSolved;
  private final long heap = Runtime.getRuntime().maxMemory();
  private long nextAttempt;
  private int attemptsLeft = ATTEMPTS;

  ExplorationLimits(long maxStates, boolean isToBeSolved) {
    this.maxStates = maxStates;
    this.isToBeSolved = isToBeSolved;
    // Four times as many states fit if they are only counted.
    nextAttempt = Math.min(FIRST_ATTEMPT, heap / 1024) * (isToBeSolved ? 1 : 4);
  }

  boolean isExceededBy(MarkingTable table) {
    return table.size() > maxStates;
  }

  /**
   * Checks the limits on the number of markings.
   *
   * @param markings the size of the larger table, that of tangible or that of vanishing markings
   */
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
    if (markings > MarkingTable.MAX_MARKINGS) {
      throw tooLarge(
          net,
          table,
          "there are more than 805 million markings, which is the most that can be numbered",
          "solve parts of the net apart");
    }
  }

  /**
   * Checks that the tables can grow by {@code growth} bytes, and that the vectors of a solution
   * fit.
   */
  void checkMemory(PackedNet net, MarkingTable table, int markings, double growth) {
    if (!Memory.hasRoomFor(
        Math.max(growth, isToBeSolved ? MemoryEstimate.VECTOR_BYTES * markings : 0))) {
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

  /**
   * Counts the states symbolically if an attempt is due, and refuses the net if they cannot fit.
   */
  void checkSymbolicCount(PackedNet net, int states) {
    if (attemptsLeft == 0 || states < nextAttempt) {
      return;
    }
    attemptsLeft--;
    nextAttempt *= 4;
    long budget = Math.max(MIN_BUDGET, states / STATES_PER_UNIT);
    Optional<SymbolicStateCount> count =
        Memory.hasRoomFor(BYTES_PER_UNIT * budget)
            ? SymbolicStateCount.of(net, budget)
            : Optional.empty();
    if (count.isPresent()) {
      attemptsLeft = 0;
      refuseIfTooMany(count.get(), net);
    }
  }

  private void refuseIfTooMany(SymbolicStateCount count, PackedNet net) {
    double bytes = bytes(count.states(), net);
    boolean numberable = count.states() <= MarkingTable.MAX_MARKINGS;
    if (numberable && bytes <= heap) {
      return;
    }
    String described =
        (count.isExact() ? "" : "at least ")
            + String.format(Locale.ROOT, count.states() < 1e15 ? "%,.0f" : "%.3g", count.states());
    throw new AnalysisException(
        AnalysisException.Reason.TOO_LARGE,
        String.format(
            Locale.ROOT,
            "there are too many states for the memory: %s, which would need about %s, and Java may"
                + " use %s",
            described,
            Memory.describe(bytes),
            Memory.limit()),
        numberable
            ? "use fewer tokens, or " + MemoryEstimate.advice(bytes)
            : "use fewer tokens, or simulate; more memory would not help past 805 million states");
  }

  private double bytes(double states, PackedNet net) {
    return isToBeSolved
        ? MemoryEstimate.toSolve(states, net.layout())
        : MemoryEstimate.toExplore(states, net.layout());
  }

  /**
   * The error for a limit. It samples the newest markings, and names a place that holds more tokens
   * than the whole net did at first, since that may be unbounded in a way that was not proved.
   */
  private static AnalysisException tooLarge(
      PackedNet net, MarkingTable table, String problem, String advice) {
    int[] initial = net.net().initialMarking();
    long total = Arrays.stream(initial).asLongStream().sum();
    String suspect = "";
    long most = total + 8;
    for (int i = 0; i < 64; i++) {
      int[] marking = table.marking(table.size() - 1 - i * (table.size() / 256));
      for (Place place : net.net().places()) {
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
