package dev.spn.report.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A linear or logarithmic axis with round ticks. */
final class AxisScale {
  private static final double DECADES = 100;
  private static final int TICKS = 5;

  /**
   * Values that differ by less than this share are drawn as one, or their errors would fill the
   * chart.
   */
  private static final double NOISE = 1e-9;

  final boolean logarithmic;
  private final double low;
  private final double high;
  private final List<Double> ticks;

  private AxisScale(boolean logarithmic, List<Double> ticks, double low, double high) {
    this.logarithmic = logarithmic;
    this.ticks = ticks;
    this.low = low;
    this.high = high;
  }

  /**
   * Whether values suit a logarithmic axis: none is negative, and the positive ones span two
   * decades, or three if there is also a 0.
   */
  static boolean spansDecades(double[] values) {
    DoubleSummaryStatistics positive =
        DoubleStream.of(values).filter(value -> value > 0).summaryStatistics();
    return DoubleStream.of(values).allMatch(value -> value >= 0)
        && positive.getCount() > 1
        && positive.getMax() / positive.getMin()
            >= (positive.getCount() == values.length ? DECADES : 10 * DECADES);
  }

  /**
   * A horizontal axis. It is logarithmic only if the positions would crowd one end of a linear one.
   */
  static AxisScale ofPositions(double[] positions, boolean mayBeLogarithmic) {
    double[] sorted = DoubleStream.of(positions).distinct().sorted().toArray();
    boolean crowded =
        mayBeLogarithmic
            && sorted.length > 2
            && sorted[sorted.length / 2] < sorted[sorted.length - 1] / 4;
    AxisScale round = of(sorted, crowded && spansDecades(sorted));
    if (round.logarithmic || sorted.length < 2 || round.ticks.size() < 4) {
      return round;
    }
    double from =
        sorted[0] - round.low < (round.ticks.get(1) - round.ticks.get(0)) / 2
            ? round.low
            : sorted[0];
    double to = sorted[sorted.length - 1];
    boolean whole = DoubleStream.of(sorted).allMatch(position -> position == Math.rint(position));
    return new AxisScale(
        false,
        round.ticks.stream()
            .filter(tick -> tick >= from && tick <= to && (!whole || tick == Math.rint(tick)))
            .toList(),
        from,
        to);
  }

  /** An axis that holds these finite values; a logarithmic one holds the positive ones. */
  static AxisScale of(double[] values, boolean logarithmic) {
    DoubleSummaryStatistics range =
        DoubleStream.of(values).filter(value -> !logarithmic || value > 0).summaryStatistics();
    if (range.getCount() == 0) {
      return linear(0, 1);
    }
    return logarithmic
        ? logarithmic(range.getMin(), range.getMax())
        : linear(range.getMin(), range.getMax());
  }

  /** For counts from 0, whose ticks are whole. */
  static AxisScale ofCounts(double most) {
    AxisScale round = linear(0, Math.max(1, most));
    return new AxisScale(
        false,
        round.ticks.stream().filter(tick -> tick == Math.rint(tick)).toList(),
        0,
        round.high);
  }

  private static AxisScale linear(double least, double most) {
    double size = Math.max(Math.abs(least), Math.abs(most));
    if (!(most / 2 - least / 2 > NOISE * size) || size < 1e-300) {
      return size < 1e-300 ? linear(0, 1) : least > 0 ? linear(0, size) : linear(-size, 0);
    }
    double rough = most / TICKS - least / TICKS;
    int exponent = (int) Math.floor(Math.log10(rough));
    double digit = rough / Math.pow(10, exponent);
    BigDecimal step =
        BigDecimal.valueOf(digit > 6 ? 10 : digit > 2.8 ? 5 : digit > 1.3 ? 2 : 1, -exponent);
    // A bound that is only just past a tick does not add another tick.
    BigDecimal slack = step.movePointLeft(3);
    List<Double> ticks = new ArrayList<>();
    BigDecimal tick =
        BigDecimal.valueOf(least).add(slack).divide(step, 0, RoundingMode.FLOOR).multiply(step);
    for (BigDecimal end = BigDecimal.valueOf(most).subtract(slack).add(step);
        tick.compareTo(end) < 0;
        tick = tick.add(step)) {
      ticks.add(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, tick.doubleValue())));
    }
    return new AxisScale(false, ticks, ticks.get(0), ticks.get(ticks.size() - 1));
  }

  private static AxisScale logarithmic(double least, double most) {
    int first = Math.max(-323, (int) Math.floor(Math.log10(least) + 1e-3));
    int last = Math.min(308, Math.max(first + 1, (int) Math.ceil(Math.log10(most) - 1e-3)));
    int step = (last - first + 6) / 7;
    List<Double> ticks =
        IntStream.rangeClosed(first, last)
            .filter(power -> power % step == 0)
            .mapToObj(power -> Double.parseDouble("1e" + power))
            .toList();
    return new AxisScale(true, ticks, first, last);
  }

  List<Double> ticks() {
    return ticks;
  }

  /** Whether a value has a place on it. */
  boolean shows(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }

  /** How far along it a value lies, from 0 to 1. One beyond an end lies at that end. */
  double fractionAlong(double value) {
    double at = logarithmic ? Math.log10(Math.max(0, value)) : value;
    return Math.max(0, Math.min(1, (at / 2 - low / 2) / (high / 2 - low / 2)));
  }

  /** The text of a tick. All ticks of an axis use the same notation, plain or scientific. */
  String label(double tick) {
    double largest = Math.max(Math.abs(ticks.get(0)), Math.abs(ticks.get(ticks.size() - 1)));
    BigDecimal digits = BigDecimal.valueOf(tick).round(new MathContext(15)).stripTrailingZeros();
    if (tick == 0 || (largest < 1e6 && (logarithmic ? ticks.get(0) : largest) >= 1e-3)) {
      return digits.toPlainString();
    }
    int exponent = digits.precision() - digits.scale() - 1;
    return digits.scaleByPowerOfTen(-exponent).toPlainString()
        + (exponent == 0 ? "" : "e" + exponent);
  }
}
