package dev.spn.api.link;

import dev.spn.api.net.Quantity;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.Names;

/** The check on the values of a {@code distribution}, which the solver and the simulator share. */
public final class WholeValues {
  private WholeValues() {}

  /**
   * The whole number that a value of the query's quantity stands for.
   *
   * @throws AnalysisException if it is none
   */
  public static double of(double value, Query query) {
    double nearest = Math.rint(value) + 0.0;
    if (!(Math.abs(value - nearest) <= Quantity.LEVEL_TOLERANCE * Math.max(1, Math.abs(value)))) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          query + " is for a whole-number quantity, but that can be " + Names.number(value),
          "write cdf("
              + query.quantity()
              + ", [...]) with a list of levels, or scale it to whole numbers");
    }
    return nearest;
  }
}
