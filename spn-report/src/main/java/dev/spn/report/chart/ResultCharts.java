package dev.spn.report.chart;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.report.Chart;
import dev.spn.api.result.Results;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.text.Digits;
import dev.spn.api.text.Phrases;
import dev.spn.report.figure.Colours;
import dev.spn.report.figure.Picture;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses the charts for some results or a sweep. */
public final class ResultCharts {
  private static final int MAX_CHARTS = 24;
  private static final int MAX_ROWS = 40;

  /** Stands for a point of a sweep that has no results. */
  private static final Estimate UNSOLVED = Estimate.exact(Double.POSITIVE_INFINITY);

  private final Consumer<String> notes;

  /** Notes of what is left out go to the consumer. */
  public ResultCharts(Consumer<String> notes) {
    this.notes = notes;
  }

  /** A chart of each curve, beside its simulation if there is one. */
  public List<Picture> curves(Results results, @Nullable Results simulated) {
    return curves(results, simulated, name -> true);
  }

  /** The same for some of the measures. */
  public List<Picture> curves(
      Results results, @Nullable Results simulated, Predicate<String> wanted) {
    DistributionCharts distributions = new DistributionCharts(results);
    List<Chart> charts = new ArrayList<>();
    results
        .answers()
        .forEach(
            (name, answer) -> {
              if (answer instanceof Answer.Curve curve
                  && wanted.test(name)
                  && !distributions.isMarkedElsewhere(name)) {
                charts.add(
                    new Chart(
                        name,
                        results.axis(name).toString(),
                        simulated != null
                                && isNumerical(curve)
                                && simulated.answers().get(name) instanceof Answer.Curve other
                            ? List.of(line("numerical", curve), line("simulated", other))
                            : List.of(line("", curve))));
              }
            });
    return first(charts, MAX_CHARTS, "charts").stream()
        .map(
            chart ->
                distributions.shows(chart.title())
                    ? distributions.draw(chart)
                    : new LineChart(chart, LineChart.Style.CURVES).draw())
        .toList();
  }

  private static Chart.Line line(String name, Answer.Curve curve) {
    return new Chart.Line(name, curve.times(), curve.estimates());
  }

  /** One chart of the measures that are no curves, if there are any. */
  public Optional<Picture> values(Results results) {
    List<String> names =
        results.answers().keySet().stream()
            .filter(name -> results.answers().get(name) instanceof Answer.Single)
            .toList();
    Map<String, Estimate> rows = new LinkedHashMap<>();
    first(names, MAX_ROWS, "single values").forEach(name -> rows.put(name, results.get(name)));
    return rows.isEmpty()
        ? Optional.empty()
        : Optional.of(BarChart.ofValues(results.net().name(), rows));
  }

  /**
   * Charts each measure against the first parameter, or each curve against time, with a line for
   * each setting of the other parameters.
   */
  public List<Picture> sweep(List<SweepPoint> points) {
    Map<String, Boolean> isCurve = new LinkedHashMap<>();
    for (SweepPoint point : points) {
      if (!point.settings().isEmpty()) {
        point
            .anyResults()
            .map(Results::answers)
            .orElse(Map.of())
            .forEach((name, answer) -> isCurve.putIfAbsent(name, answer instanceof Answer.Curve));
      }
    }
    List<Chart> charts = new ArrayList<>();
    for (String name : first(List.copyOf(isCurve.keySet()), MAX_CHARTS, "measures")) {
      boolean overTime = isCurve.getOrDefault(name, false);
      List<Chart.Line> lines = overTime ? overTime(points, name) : overFirst(points, name);
      String across =
          overTime ? axis(points, name) : points.get(0).settings().keySet().iterator().next();
      charts.add(new Chart(name, across, lines));
    }
    return draw(charts);
  }

  private static String axis(List<SweepPoint> points, String name) {
    return points.stream()
        .flatMap(point -> point.anyResults().stream())
        .findFirst()
        .orElseThrow()
        .axis(name)
        .toString();
  }

  private static List<Chart.Line> overTime(List<SweepPoint> points, String name) {
    List<Chart.Line> lines = new ArrayList<>();
    for (SweepPoint point : points) {
      if (answer(point, name) instanceof Answer.Curve curve) {
        lines.add(line(settings(point, 0), curve));
      }
    }
    return lines;
  }

  private static List<Chart.Line> overFirst(List<SweepPoint> points, String name) {
    Map<String, List<SweepPoint>> byRest =
        points.stream()
            .collect(
                Collectors.groupingBy(
                    point -> settings(point, 1), LinkedHashMap::new, Collectors.toList()));
    List<Chart.Line> lines = new ArrayList<>();
    byRest.forEach(
        (rest, group) ->
            lines.add(
                new Chart.Line(
                    rest,
                    group.stream()
                        .map(point -> point.settings().values().iterator().next())
                        .toList(),
                    group.stream()
                        .map(
                            point ->
                                answer(point, name) instanceof Answer.Single single
                                    ? single.estimate()
                                    : UNSOLVED)
                        .toList())));
    return lines;
  }

  private static @Nullable Answer answer(SweepPoint point, String name) {
    return point.anyResults().map(results -> results.answers().get(name)).orElse(null);
  }

  /** A point's settings in words, without the first so many. */
  public static String settings(SweepPoint point, int skipped) {
    return point.settings().entrySet().stream()
        .skip(skipped)
        .map(setting -> setting.getKey() + " = " + Digits.brief(setting.getValue()))
        .collect(Collectors.joining(", "));
  }

  /**
   * Draws charts. One with more lines than there are colours is split into several, on the same
   * axes.
   */
  public List<Picture> draw(List<Chart> charts) {
    List<Supplier<Picture>> pictures = new ArrayList<>();
    for (Chart chart : charts) {
      List<Chart.Line> lines = chart.lines();
      int parts = Math.max(1, (lines.size() + Colours.COLOURS - 1) / Colours.COLOURS);
      for (long part = 0; part < parts; part++) {
        List<Chart.Line> some =
            lines.subList(
                (int) (part * lines.size() / parts), (int) ((part + 1) * lines.size() / parts));
        pictures.add(
            () ->
                new LineChart(
                        new Chart(chart.title(), chart.across(), some), LineChart.Style.CURVES)
                    .draw(lines));
      }
    }
    return first(pictures, MAX_CHARTS, "charts").stream().map(Supplier::get).toList();
  }

  /** Whether no part of an answer was simulated. */
  public static boolean isNumerical(Answer answer) {
    return answer.estimates().stream()
        .noneMatch(estimate -> estimate.accuracy() == Accuracy.CONFIDENCE);
  }

  private <T> List<T> first(List<T> all, int most, String what) {
    if (all.size() > most) {
      notes.accept(
          "only the first "
              + most
              + " of "
              + Phrases.count(all.size())
              + " "
              + what
              + " are plotted; choose measures with -m");
    }
    return all.subList(0, Math.min(most, all.size()));
  }
}
