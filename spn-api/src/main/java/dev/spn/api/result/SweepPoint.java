package dev.spn.api.result;

import java.util.Map;

/** One point of a grid of parameters, with its results or the reason that it has none. */
public sealed interface SweepPoint {
  /** The values of the swept parameters. */
  Map<String, Double> settings();

  /** A point with results. */
  record Solved(@Override Map<String, Double> settings, Results results) implements SweepPoint {}

  /**
   * A point without results.
   *
   * @param settings the values of the swept parameters
   * @param failure a {@link dev.spn.api.source.ModelException} or an {@link AnalysisException}
   */
  record Failed(@Override Map<String, Double> settings, RuntimeException failure)
      implements SweepPoint {}
}
