package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import java.util.Collections;
import java.util.List;

/**
 * A number, a list or a range that is an argument of a query, and how it is written.
 *
 * @param isCurve whether it is a list or a range
 */
record PointList(List<Double> values, boolean isCurve, Measure.Axis axis, Formula written) {
  static final PointList NONE = new PointList(List.of(), false, Measure.Axis.TIME, Formula.of(0));

  static PointList time(double value) {
    return new PointList(List.of(value), false, Measure.Axis.TIME, Formula.of(value));
  }

  /** The values at each of so many points: a single number stands at all of them. */
  List<Double> atEachOf(int points) {
    return values.size() == 1 ? Collections.nCopies(points, values.get(0)) : values;
  }
}
