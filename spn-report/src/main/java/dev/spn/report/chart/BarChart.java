package dev.spn.report.chart;

import dev.spn.api.estimate.Estimate;
import dev.spn.report.figure.Box;
import dev.spn.report.figure.Canvas;
import dev.spn.report.figure.Colours;
import dev.spn.report.figure.Picture;
import dev.spn.report.figure.Point;
import dev.spn.report.figure.TextLine;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Named values in rows: bars from 0, or dots if the values span decades. Each shows its bounds. */
public final class BarChart {
  private static final double ROW = 22;

  private BarChart() {}

  /** Bars in the order given, on a plain axis. */
  public static Picture ranked(String title, Map<String, Estimate> rows) {
    return draw(title, rows, false);
  }

  static Picture ofValues(String title, Map<String, Estimate> rows) {
    double[] values =
        rows.values().stream().mapToDouble(Estimate::value).filter(Double::isFinite).toArray();
    return draw(title, rows, AxisScale.spansDecades(values));
  }

  private static Picture draw(String title, Map<String, Estimate> rows, boolean logarithmic) {
    DoubleStream bounds =
        rows.values().stream()
            .flatMapToDouble(
                each ->
                    DoubleStream.of(0, logarithmic ? each.value() : each.lower(), each.upper()));
    AxisScale scale = AxisScale.of(bounds.filter(Double::isFinite).toArray(), logarithmic);
    double left =
        Math.max(
            52,
            8
                + rows.keySet().stream()
                    .mapToDouble(name -> TextLine.name(name).width())
                    .max()
                    .orElse(0));
    double width = Math.max(200, 360 - left);
    double bottom = ROW * rows.size();
    Canvas canvas = new Canvas();
    canvas.include(new Box(-left, 0, width + 58, 0));
    canvas.text(TextLine.title(title), new Point(52 - left, -16), Canvas.Anchor.START);
    double free = Double.NEGATIVE_INFINITY;
    for (double tick : scale.ticks()) {
      double x = width * scale.fractionAlong(tick);
      canvas.line(
          List.of(new Point(x, 0), new Point(x, bottom)),
          tick == 0 ? Colours.GREY : Colours.FAINT,
          1);
      TextLine label = TextLine.small(scale.label(tick));
      if (x - label.width() / 2 > free) {
        canvas.text(label, new Point(x, bottom + 11), Canvas.Anchor.MIDDLE);
        free = x + label.width() / 2 + 6;
      }
    }
    double y = ROW / 2;
    for (Map.Entry<String, Estimate> row : rows.entrySet()) {
      Estimate estimate = row.getValue();
      canvas.text(TextLine.name(row.getKey()), new Point(-8, y), Canvas.Anchor.END);
      canvas.text(
          TextLine.small(TextLine.figure(estimate)), new Point(width + 10, y), Canvas.Anchor.START);
      if (scale.shows(estimate.value())) {
        drawValue(canvas, estimate, scale, width, y);
      }
      y += ROW;
    }
    return canvas.finish(title);
  }

  private static void drawValue(
      Canvas canvas, Estimate estimate, AxisScale scale, double width, double y) {
    double x = width * scale.fractionAlong(estimate.value());
    double zero = width * scale.fractionAlong(0);
    if (scale.logarithmic) {
      canvas.dot(new Point(x, y), 4, Colours.BLUE);
    } else {
      canvas
          .patch(
              new Box(Math.min(x, zero), y - 7, Math.max(x, zero), y + 7),
              Colours.line(x < zero ? 1 : 0))
          .set("class", "bar");
    }
    canvas.line(
        List.of(
            new Point(width * scale.fractionAlong(estimate.lower()), y),
            new Point(width * scale.fractionAlong(estimate.upper()), y)),
        Colours.BLACK,
        1.5);
  }
}
