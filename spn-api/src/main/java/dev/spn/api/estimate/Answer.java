package dev.spn.api.estimate;

import java.util.List;

/** What a solver found for one measure: one estimate, or one for each time of a curve. */
public sealed interface Answer {
  /** Every estimate in it. */
  List<Estimate> estimates();

  /** The answer to a measure with no list of times. */
  record Single(Estimate estimate) implements Answer {
    @Override
    public List<Estimate> estimates() {
      return List.of(estimate);
    }
  }

  /**
   * The answer to a measure with a list or a range, or to a distribution.
   *
   * @param times where the points lie: at times, levels or probabilities, as the axis of the
   *     measure says
   * @param estimates one for each point
   */
  record Curve(List<Double> times, @Override List<Estimate> estimates) implements Answer {
    /** Copies the lists, which must be equally long. */
    public Curve {
      if (times.size() != estimates.size()) {
        throw new IllegalArgumentException("a curve needs one estimate for each time");
      }
      times = List.copyOf(times);
      estimates = List.copyOf(estimates);
    }
  }
}
