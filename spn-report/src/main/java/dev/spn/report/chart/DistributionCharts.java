package dev.spn.report.chart;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.report.Chart;
import dev.spn.api.result.Results;
import dev.spn.api.text.Digits;
import dev.spn.api.text.QuantileCurves;
import dev.spn.report.figure.Picture;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Draws the distribution of a quantity, with the quantiles that were asked of it marked. */
final class DistributionCharts {
  private final Results results;
  private final Map<String, Measure> measures = new LinkedHashMap<>();

  DistributionCharts(Results results) {
    this.results = results;
    results.net().measures().stream()
        .filter(measure -> results.answers().containsKey(measure.name()))
        .forEach(measure -> measures.put(measure.name(), measure));
  }

  /** Whether a measure is a few quantiles, which another measure's curve shows. */
  boolean isMarkedElsewhere(String name) {
    Measure measure = measures.get(name);
    return measure != null
        && QuantileCurves.isMark(measure)
        && measures.values().stream()
            .map(QuantileCurves::shownQuantity)
            .anyMatch(Optional.of(QuantileCurves.markedQuantity(measure))::equals);
  }

  /** Whether a measure is a curve of one distribution. */
  boolean shows(String name) {
    return Optional.ofNullable(measures.get(name))
        .flatMap(QuantileCurves::shownQuantity)
        .isPresent();
  }

  /**
   * Draws the chart of such a measure. Quantiles are turned round, to the distribution function.
   */
  Picture draw(Chart chart) {
    Measure measure = Objects.requireNonNull(measures.get(chart.title()));
    String quantity = QuantileCurves.shownQuantity(measure).orElseThrow();
    boolean isInverse = measure.axis() == Measure.Axis.PROBABILITY;
    List<Chart.Line> lines =
        chart.lines().stream().map(line -> isInverse ? inverse(line) : line).toList();
    LineChart drawing =
        new LineChart(
            new Chart(isInverse ? "cdf of " + chart.title() : chart.title(), quantity, lines),
            LineChart.Style.CURVES);
    for (Measure other : measures.values()) {
      if (QuantileCurves.isMark(other) && QuantileCurves.markedQuantity(other).equals(quantity)) {
        List<Estimate> quantiles =
            Objects.requireNonNull(results.answers().get(other.name())).estimates();
        for (int i = 0; i < quantiles.size(); i++) {
          drawing.addMark(
              Digits.brief(100 * other.queries().get(0).levels().get(i)) + "%",
              quantiles.get(i).value());
        }
      }
    }
    return drawing.draw();
  }

  private static Chart.Line inverse(Chart.Line line) {
    return new Chart.Line(
        line.name(),
        line.values().stream().map(Estimate::value).toList(),
        line.positions().stream().map(Estimate::exact).toList());
  }
}
