package dev.spn.solvers.statistic;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.link.WholeValues;
import dev.spn.api.net.Quantity;
import dev.spn.api.net.Query;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.distribution.RandomVariable;
import dev.spn.solvers.measure.ChainProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;

/** Answers statistics from the distributions of their quantities, before scale and shift. */
public final class Statistics {
  private Statistics() {}

  /** Gives the X of a query's quantity. */
  @FunctionalInterface
  public interface Source {
    /** The variable at one of the query's times; the time is NaN if the query has none. */
    RandomVariable of(Query query, double time);
  }

  /** The values of the quantity of a {@code distribution}, with their probabilities. */
  public static Answer.Curve distribution(Query query, Source source) {
    return masses(query, variable(query, 0, source));
  }

  /** The estimate at each point of a statistic that is no distribution. */
  public static List<Estimate> estimates(ChainProblem.Statistic problem, Source source) {
    Query query = problem.query();
    List<Estimate> estimates = new ArrayList<>();
    boolean variesInTime = query.times().stream().distinct().count() > 1;
    int group = variesInTime ? 1 : query.pointCount();
    for (int point = 0; point < query.pointCount(); point += group) {
      double[] levels =
          query.levels().stream()
              .skip(point)
              .limit(group)
              .mapToDouble(Double::doubleValue)
              .toArray();
      List<Estimate> found = estimates(problem, variable(query, point, source), levels);
      estimates.addAll(found.size() == group ? found : Collections.nCopies(group, found.get(0)));
    }
    return estimates;
  }

  private static RandomVariable variable(Query query, int point, Source source) {
    return source.of(query, query.times().isEmpty() ? Double.NaN : query.times().get(point));
  }

  private static List<Estimate> estimates(
      ChainProblem.Statistic problem, RandomVariable variable, double[] levels) {
    Quantity quantity = problem.query().quantity();
    double scale = quantity.scale();
    if (scale == 0) {
      return ofConstant(problem, levels);
    }
    return switch (problem.summary()) {
      case MEAN -> List.of(affine(variable.mean(), scale, quantity.shift()));
      case VARIANCE -> List.of(affine(variable.variance(), scale * scale, 0));
      case CDF ->
          scale > 0
              ? variable.below(unscaled(levels, quantity, variable), true)
              : variable.above(unscaled(levels, quantity, variable), true);
      case TAIL ->
          scale > 0
              ? variable.above(unscaled(levels, quantity, variable), false)
              : variable.below(unscaled(levels, quantity, variable), false);
      case QUANTILE ->
          variable.quantiles(levels, scale < 0).stream()
              .map(quantile -> affine(quantile, scale, quantity.shift()))
              .toList();
      case DISTRIBUTION ->
          throw new IllegalArgumentException(problem.query() + " has no fixed points");
    };
  }

  private static List<Estimate> ofConstant(ChainProblem.Statistic problem, double[] levels) {
    double value = problem.query().quantity().shift();
    DoubleStream values =
        switch (problem.summary()) {
          case CDF -> Arrays.stream(levels).map(level -> isAtMost(value, level) ? 1 : 0);
          case TAIL -> Arrays.stream(levels).map(level -> isAtMost(value, level) ? 0 : 1);
          case VARIANCE -> DoubleStream.of(0);
          case MEAN, QUANTILE, DISTRIBUTION -> DoubleStream.of(value);
        };
    return values.mapToObj(Estimate::exact).toList();
  }

  private static boolean isAtMost(double value, double level) {
    return value <= level + Quantity.LEVEL_TOLERANCE * Math.abs(level);
  }

  /**
   * The levels of X that these levels of the quantity stand for. One next to an atom is moved onto
   * it.
   */
  private static double[] unscaled(double[] levels, Quantity quantity, RandomVariable variable) {
    return Arrays.stream(levels)
        .map(
            level -> {
              double own = (level - quantity.shift()) / quantity.scale();
              double atom = variable.nearestAtom(own);
              double slack =
                  Quantity.LEVEL_TOLERANCE * Math.max(Math.abs(level), Math.abs(quantity.shift()));
              return Math.abs((atom - own) * quantity.scale()) <= slack ? atom : own;
            })
        .toArray();
  }

  private static Estimate affine(Estimate estimate, double scale, double shift) {
    if (scale == 1 && shift == 0) {
      return estimate;
    }
    return Intervals.sum(Intervals.product(estimate, Estimate.exact(scale)), Estimate.exact(shift));
  }

  private static Answer.Curve masses(Query query, RandomVariable variable) {
    Quantity quantity = query.quantity();
    if (quantity.scale() == 0) {
      return new Answer.Curve(
          List.of(WholeValues.of(quantity.shift(), query)), List.of(Estimate.exact(1)));
    }
    Answer.Curve masses = variable.masses();
    List<Double> values = new ArrayList<>();
    masses
        .times()
        .forEach(
            value ->
                values.add(WholeValues.of(quantity.scale() * value + quantity.shift(), query)));
    List<Estimate> probabilities = new ArrayList<>(masses.estimates());
    if (quantity.scale() < 0) {
      Collections.reverse(values);
      Collections.reverse(probabilities);
    }
    return new Answer.Curve(values, probabilities);
  }
}
