package dev.spn.report.chart;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.report.Chart;
import dev.spn.api.text.Phrases;
import dev.spn.report.figure.Box;
import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Colours;
import dev.spn.report.figure.Picture;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.TextLine;
import dev.spn.report.markup.MarkupElement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A chart of lines with their error bands, with two axes and a legend below. */
final class LineChart {
  private static final double WIDTH = 350;
  private static final int MAX_MARKS = 30;
  private static final int MAX_POINTS = 2000;
  private static final List<String> DASHES =
      List.of("none", "7 3", "2 2.5", "8 3 2 3", "13 3", "4 4", "9 2 2 2 2 2", "1.5 5");

  private final Chart chart;
  private final Style style;
  private final Map<String, Estimate> levels = new LinkedHashMap<>();
  private final Map<String, Double> marks = new LinkedHashMap<>();

  /** The kind of data, which decides the chart's height and whether an axis may be logarithmic. */
  enum Style {
    /** Values at chosen points. */
    CURVES(210),
    /** A running value, whose early swings deserve no logarithmic axis. */
    RUNNING(210),
    /** A variable along a path. */
    TRACE(80),
    /** A count along a path. */
    COUNT(80);

    final double height;

    Style(double height) {
      this.height = height;
    }
  }

  LineChart(Chart chart, Style style) {
    this.chart = chart;
    this.style = style;
  }

  /** Adds a horizontal line, with its band. */
  void addLevel(String name, Estimate level) {
    if (Double.isFinite(level.value())) {
      levels.put(name, level);
    }
  }

  /** Adds a vertical line, with a short label at its top. */
  void addMark(String label, double position) {
    if (Double.isFinite(position)) {
      marks.put(label, position);
    }
  }

  Picture draw() {
    return draw(chart.lines());
  }

  /**
   * Draws its own lines on axes that would hold all of {@code together}, so that several charts can
   * share a scale.
   */
  Picture draw(List<Chart.Line> together) {
    List<Estimate> all =
        Stream.concat(
                together.stream().flatMap(line -> line.values().stream()), levels.values().stream())
            .toList();
    double[] values = all.stream().mapToDouble(Estimate::value).filter(Double::isFinite).toArray();
    double[] bounds =
        all.stream()
            .flatMapToDouble(each -> DoubleStream.of(each.value(), each.lower(), each.upper()))
            .filter(Double::isFinite)
            .toArray();
    boolean logarithmic = style == Style.CURVES && AxisScale.spansDecades(values);
    AxisScale vertical =
        style == Style.COUNT
            ? AxisScale.ofCounts(DoubleStream.of(values).max().orElse(0))
            : AxisScale.of(logarithmic ? values : bounds, logarithmic);
    double[] positions =
        Stream.concat(
                together.stream().flatMap(line -> line.positions().stream()),
                marks.values().stream())
            .mapToDouble(Double::doubleValue)
            .filter(Double::isFinite)
            .toArray();
    Frame frame =
        new Frame(
            new Canvas(),
            AxisScale.ofPositions(positions, style == Style.CURVES || style == Style.RUNNING),
            vertical,
            style.height);
    drawAxes(frame);
    drawMarks(frame);
    List<Chart.Line> lines = new ArrayList<>(chart.lines());
    List<Double> ends =
        List.of(frame.across.logarithmic ? Double.MIN_VALUE : -Double.MAX_VALUE, Double.MAX_VALUE);
    levels.forEach((name, level) -> lines.add(new Chart.Line(name, ends, List.of(level, level))));
    long missing = 0;
    for (int i = 0; i < lines.size(); i++) {
      missing += drawLine(frame, lines.get(i), i);
    }
    drawLegend(frame.canvas, lines, missing, logarithmic || frame.across.logarithmic);
    return frame.canvas.finish(chart.title() + " against " + chart.across());
  }

  private record Frame(Canvas canvas, AxisScale across, AxisScale vertical, double height) {
    Point at(double position, double value) {
      return new Point(
          WIDTH * across.fractionAlong(position), height * (1 - vertical.fractionAlong(value)));
    }
  }

  private void drawAxes(Frame frame) {
    Canvas canvas = frame.canvas;
    canvas.include(new Box(-52, 0, WIDTH + 16, 0));
    canvas.text(TextLine.title(chart.title()), new Point(0, -18), Canvas.Anchor.START);
    for (double tick : frame.vertical.ticks()) {
      double y = frame.at(0, tick).y();
      canvas.line(List.of(new Point(0, y), new Point(WIDTH, y)), Colours.FAINT, 1);
      canvas.text(TextLine.small(frame.vertical.label(tick)), new Point(-6, y), Canvas.Anchor.END);
    }
    double free = Double.NEGATIVE_INFINITY;
    for (double tick : frame.across.ticks()) {
      Point foot = new Point(frame.at(tick, 0).x(), frame.height);
      canvas.line(List.of(foot, foot.plus(0, 4)), Colours.GREY, 1);
      TextLine label = TextLine.small(frame.across.label(tick));
      if (foot.x() - label.width() / 2 > free) {
        canvas.text(label, foot.plus(0, 14), Canvas.Anchor.MIDDLE);
        free = foot.x() + label.width() / 2 + 6;
      }
    }
    canvas.line(
        List.of(new Point(0, 0), new Point(0, frame.height), new Point(WIDTH, frame.height)),
        Colours.GREY,
        1);
    canvas.text(
        TextLine.name(chart.across()),
        new Point(WIDTH / 2, frame.height + 31),
        Canvas.Anchor.MIDDLE);
  }

  private void drawMarks(Frame frame) {
    int row = 0;
    for (Map.Entry<String, Double> mark : marks.entrySet()) {
      if (frame.across.shows(mark.getValue())) {
        double x = frame.at(mark.getValue(), 0).x();
        frame
            .canvas
            .line(List.of(new Point(x, 0), new Point(x, frame.height)), Colours.GREY, 1)
            .set("stroke-dasharray", "3 3")
            .set("class", "quantile");
        // Each label has a row of its own, so that those of close quantiles stay apart.
        frame.canvas.text(
            TextLine.small(mark.getKey()),
            new Point(x - 3, frame.height / 3 + 13 * row++),
            Canvas.Anchor.END);
      }
    }
  }

  /** Returns how many points have no place on the axes. The line breaks at each. */
  private int drawLine(Frame frame, Chart.Line line, int number) {
    List<Integer> order =
        IntStream.range(0, line.positions().size())
            .boxed()
            .sorted(Comparator.comparing(line.positions()::get))
            .toList();
    List<Integer> run = new ArrayList<>();
    int missing = 0;
    for (int point : order) {
      if (frame.across.shows(line.positions().get(point))
          && frame.vertical.shows(line.values().get(point).value())) {
        run.add(point);
      } else {
        drawRun(frame, line, run, number);
        run.clear();
        missing++;
      }
    }
    drawRun(frame, line, run, number);
    return missing;
  }

  private void drawRun(Frame frame, Chart.Line line, List<Integer> run, int number) {
    List<Point> middle = new ArrayList<>();
    List<Point> upper = new ArrayList<>();
    List<Point> lower = new ArrayList<>();
    boolean isMarked =
        number < chart.lines().size()
            && style != Style.TRACE
            && style != Style.COUNT
            && line.positions().size() <= MAX_MARKS;
    for (int point : run) {
      double position = line.positions().get(point);
      Estimate estimate = line.values().get(point);
      Point at = frame.at(position, estimate.value());
      // In a very long line, a point within half a pixel of the last one is dropped.
      if (run.size() < MAX_POINTS
          || middle.isEmpty()
          || at.distance(middle.get(middle.size() - 1)) > 0.5) {
        middle.add(at);
        upper.add(frame.at(position, estimate.upper()));
        lower.add(frame.at(position, estimate.lower()));
      }
    }
    if (IntStream.range(0, middle.size())
        .anyMatch(i -> upper.get(i).distance(lower.get(i)) > 0.2)) {
      List<Point> band = new ArrayList<>(lower);
      Collections.reverse(band);
      band.addAll(upper);
      frame
          .canvas
          .area(band, Colours.line(number))
          .set("fill-opacity", "0.18")
          .set("class", "band");
    }
    if (middle.size() > 1) {
      stroke(frame.canvas, middle, number).set("class", "line");
    }
    for (int i = 0; (isMarked || middle.size() == 1) && i < middle.size(); i++) {
      frame.canvas.line(List.of(lower.get(i), upper.get(i)), Colours.line(number), 1);
      frame.canvas.dot(middle.get(i), 2.6, Colours.line(number));
    }
  }

  /** The dashes keep lines apart on paper without colour. */
  private MarkupElement stroke(Canvas canvas, List<Point> points, int number) {
    return canvas
        .line(points, Colours.line(number), style == Style.CURVES ? 1.8 : 1.4)
        .set("stroke-dasharray", DASHES.get(number % DASHES.size()));
  }

  private void drawLegend(
      Canvas canvas, List<Chart.Line> lines, long missing, boolean logarithmic) {
    Point at = new Point(0, style.height + 52);
    for (int i = 0; i < lines.size(); i++) {
      TextLine name = TextLine.plain(TextLine.title(lines.get(i).name()).words());
      if (!name.words().isEmpty()) {
        at = at.x() > 0 && at.x() + 28 + name.width() > WIDTH + 16 ? new Point(0, at.y() + 17) : at;
        stroke(canvas, List.of(at, at.plus(23, 0)), i);
        canvas.text(name, at.plus(28, 0), Canvas.Anchor.START);
        at = at.plus(42 + name.width(), 0);
      }
    }
    if (missing > 0) {
      String note =
          "not shown: "
              + Phrases.counted(missing, "point")
              + (logarithmic ? " at 0, infinite" : " infinite")
              + " or unsolved";
      canvas.text(
          TextLine.plain(note).in(Colours.GREY),
          new Point(0, at.y() + (at.x() > 0 ? 18 : 0)),
          Canvas.Anchor.START);
    }
  }
}
