package dev.spn.api.report;

import dev.spn.api.estimate.Estimate;
import java.util.List;

/**
 * Lines to plot, with a band for their errors. An axis is logarithmic where its values span
 * decades.
 *
 * @param title what the vertical axis shows
 * @param across what the horizontal axis shows
 * @param lines the lines
 */
public record Chart(String title, String across, List<Line> lines) {
  /** Copies the list. */
  public Chart {
    lines = List.copyOf(lines);
  }

  /**
   * One line.
   *
   * @param name its name in the legend, or empty
   * @param positions the horizontal position of each point
   * @param values the value at each
   */
  public record Line(String name, List<Double> positions, List<Estimate> values) {
    /** Copies the lists, which must be equally long. */
    public Line {
      if (positions.size() != values.size()) {
        throw new IllegalArgumentException("a line needs one value for each position");
      }
      positions = List.copyOf(positions);
      values = List.copyOf(values);
    }
  }
}
