package dev.spn.solvers.markov.accumulation;

import dev.spn.api.result.AnalysisException;

/** Leaves to the simulator a distribution that would take too long. */
final class Budget {
  /** Half a minute of multiplications and additions, roughly. */
  private static final double MAX_OPERATIONS = 3e10;

  private Budget() {}

  static boolean allows(double operations) {
    return operations <= MAX_OPERATIONS;
  }

  static void require(double operations, String task) {
    if (!allows(operations)) {
      throw new AnalysisException(
          AnalysisException.Reason.TOO_LARGE,
          task + " would take too long to compute exactly",
          "simulate it, or ask about a shorter time or a smaller model");
    }
  }
}
