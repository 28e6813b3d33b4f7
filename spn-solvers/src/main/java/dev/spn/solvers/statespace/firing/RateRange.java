package dev.spn.solvers.statespace.firing;

import dev.spn.api.result.AnalysisException;

/** Keeps the rates of a generator within the range of a {@code double}. */
public final class RateRange {
  private RateRange() {}

  /**
   * An edge's rate, raised to the least positive number if it has underflowed, so that the edge
   * stays in the graph. The solvers refuse a chain whose solution depends on such a rate.
   */
  public static double positive(double rate) {
    return rate > 0 ? rate : Double.MIN_VALUE;
  }

  /**
   * Returns a state's exit rate.
   *
   * @throws AnalysisException if it has overflowed
   */
  public static double requireFinite(double exitRate) {
    if (exitRate == Double.POSITIVE_INFINITY) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          "the rates out of a marking add up to more than 1e308",
          "use a smaller unit of time");
    }
    return exitRate;
  }
}
