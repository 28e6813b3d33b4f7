package dev.spn.sim.replication;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.RemoteJobFactory;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.SampleStatistic;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.quantity.QuantitySample;
import dev.spn.sim.quantity.StatisticIntervals;
import dev.spn.sim.statistics.ValueRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Estimates statistics of quantities that have an end, and {@code until}, by independent
 * replications. A probability or a mean is the mean of its cell. A variance, a quantile or a
 * distribution comes from a {@link QuantitySample}.
 */
public final class StatisticEstimator extends IndependentReplications {
  private final List<Query> queries;
  private final PathObserver observer;
  private final List<Cells> cells = new ArrayList<>();
  private final List<String> columns = new ArrayList<>();

  /**
   * The cells of a query, one for each of its points.
   *
   * @param thresholds the greatest value that is within each level
   * @param columns where the value at each point is logged
   * @param sharesSample whether all its points are about the same values
   */
  @SuppressWarnings("ArrayRecordComponent") // It is only read, and never compared.
  private record Cells(
      Query query,
      SampleStatistic statistic,
      int first,
      double[] thresholds,
      int[] columns,
      boolean sharesSample) {
    int sampleOf(int point) {
      return sharesSample ? first : first + point;
    }
  }

  /** Estimators for some queries, which share paths where they can. */
  public static Map<StatisticEstimator, List<Query>> of(
      SimulationContext context, List<Query> queries) {
    Map<StatisticEstimator, List<Query>> estimators = new LinkedHashMap<>();
    queries.stream()
        .collect(Collectors.groupingBy(PathObserver::key, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(
            group ->
                estimators.put(
                    new StatisticEstimator(context, group, PathObserver.of(context, group)),
                    group));
    return estimators;
  }

  private StatisticEstimator(
      SimulationContext context, List<Query> queries, PathObserver observer) {
    super(context, observer.problems(), queries.stream().mapToInt(Query::pointCount).sum(), false);
    this.queries = queries;
    this.observer = observer;
    int first = 0;
    for (Query query : queries) {
      double[] thresholds =
          query.levels().stream()
              .mapToDouble(level -> QuantitySample.threshold(level, query.quantity()))
              .toArray();
      cells.add(
          new Cells(
              query,
              EstimationProblem.statisticOf(query).orElseThrow(),
              first,
              thresholds,
              addColumns(query),
              query.times().stream().distinct().count() <= 1));
      first += query.pointCount();
    }
  }

  /** Statistics of the same quantity share its column. */
  private int[] addColumns(Query query) {
    List<String> names =
        EstimationProblem.isUntil(query)
            ? IntStream.range(0, query.pointCount())
                .mapToObj(point -> inWindow(query, point))
                .toList()
            : atEachTime(query.quantity().toString(), query).toList();
    names.stream()
        .distinct()
        .filter(name -> !columns.contains(name))
        .toList()
        .forEach(columns::add);
    return IntStream.range(0, query.pointCount())
        .map(point -> columns.indexOf(names.get(Math.min(point, names.size() - 1))))
        .toArray();
  }

  private static String inWindow(Query until, int point) {
    return until.isCurve()
        ? until
            + " in ["
            + Names.number(until.startTimes().get(point))
            + ", "
            + Names.number(until.times().get(point))
            + "]"
        : until.toString();
  }

  @Override
  List<String> columns() {
    return columns;
  }

  @Override
  List<Query> queries() {
    return queries;
  }

  @Override
  RemoteJobFactory<Sample> remoteJobFactory() {
    return (remote, remoteQueries) ->
        new StatisticEstimator(remote, remoteQueries, PathObserver.of(remote, remoteQueries)).job();
  }

  @Override
  void replicate(SamplePath path, Sample into) {
    observer.observe(
        path,
        pathFactory.tables(),
        (query, point, value) ->
            record(cells.get(query), point, value, path.isDeterministic(), into));
  }

  private void record(Cells own, int point, double outcome, boolean isDeterministic, Sample into) {
    double value =
        own.statistic == SampleStatistic.PATH_PROBABILITY
            ? outcome
            : QuantitySample.scaled(outcome, own.query);
    double observation =
        switch (own.statistic) {
          case CDF -> value <= own.thresholds[point] ? 1 : 0;
          case TAIL -> value <= own.thresholds[point] ? 0 : 1;
          // The skewness of the values says nothing about the interval of a quantile.
          case QUANTILE, DISTRIBUTION -> isDeterministic && Double.isFinite(value) ? value : 0;
          case MEAN, VARIANCE, PATH_PROBABILITY -> Double.isFinite(value) ? value : 0;
        };
    into.log(own.columns[point], value);
    into.record(own.first + point, observation, isDeterministic && Double.isFinite(value));
    if (!own.statistic.isProportion() && own.sampleOf(point) == own.first + point) {
      into.quantities
          .computeIfAbsent(
              own.first + point, cell -> new QuantitySample(own.query, context.options.precision()))
          .add((int) (into.replication % QuantitySample.GROUPS), value, 1);
    }
  }

  @Override
  String subject() {
    return Names.some(queries.stream().map(Query::toString).toList());
  }

  @Override
  boolean canFireInTime(Transition transition) {
    double last =
        queries.stream()
            .flatMap(query -> query.times().stream())
            .max(Double::compare)
            .orElse(Double.POSITIVE_INFINITY);
    return Double.isInfinite(last) || canFireBy(transition, last);
  }

  @Override
  public List<Estimate> estimates(Query query) {
    Cells own = cells.get(queries.indexOf(query));
    IntStream points = IntStream.range(0, query.pointCount());
    if (own.statistic.isProportion()) {
      return points.mapToObj(point -> estimate(own.first + point, ValueRange.PROBABILITY)).toList();
    }
    if (own.sharesSample && own.statistic == SampleStatistic.QUANTILE && sample.random[own.first]) {
      return intervalsOf(own, 0).estimates(points);
    }
    return points.mapToObj(point -> estimate(own, point)).toList();
  }

  private Estimate estimate(Cells own, int point) {
    int cell = own.first + point;
    ValueRange any = new ValueRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    if (!sample.random[cell] && sample.count > 0) {
      return own.statistic == SampleStatistic.VARIANCE ? Estimate.exact(0) : estimate(cell, any);
    }
    Estimate grouped = intervalsOf(own, point).estimates(IntStream.of(point)).get(0);
    return own.statistic == SampleStatistic.MEAN && Double.isFinite(grouped.value())
        ? estimate(cell, any)
        : grouped;
  }

  @Override
  public Answer.Curve distribution(Query query) {
    Cells own = cells.get(queries.indexOf(query));
    Answer.Curve found = intervalsOf(own, 0).distribution();
    return sample.random[own.first]
        ? found
        : new Answer.Curve(
            found.times(), Collections.nCopies(found.times().size(), Estimate.exact(1)));
  }

  private StatisticIntervals intervalsOf(Cells own, int point) {
    QuantitySample values =
        sample.quantities.getOrDefault(
            own.sampleOf(point), new QuantitySample(own.query, context.options.precision()));
    return StatisticIntervals.ofReplications(own.query, values, context.intervals);
  }
}
