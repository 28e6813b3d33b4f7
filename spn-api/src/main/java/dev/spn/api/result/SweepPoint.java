package dev.spn.api.result;

import java.util.Map;
import java.util.Optional;

/** One point of a grid of parameters, with its results or the reason that it has none. */
public sealed interface SweepPoint {
  /** The values of the swept parameters. */
  Map<String, Double> settings();

  /**
   * Its results. For a failed point these hold only the measures that have a value, and are empty
   * if none has.
   */
  default Optional<Results> anyResults() {
    return this instanceof Failed failed
        ? PartialOutcome.of(failed.failure()).results()
        : Optional.of(((Solved) this).results());
  }

  /** A point at which every measure has a value. */
  record Solved(@Override Map<String, Double> settings, Results results) implements SweepPoint {}

  /**
   * A point at which some or all measures have no value. Its failure has a {@link PartialOutcome}.
   *
   * @param settings the values of the swept parameters
   * @param failure a {@link dev.spn.api.source.ModelException} or an {@link AnalysisException}
   */
  record Failed(@Override Map<String, Double> settings, RuntimeException failure)
      implements SweepPoint {}
}
