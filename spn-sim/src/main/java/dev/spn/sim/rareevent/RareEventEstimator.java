package dev.spn.sim.rareevent;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.FiringCounts;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.statistics.ConfidenceIntervals;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Grows the series of one query, each as far as its own points call for. */
final class RareEventEstimator implements Estimator {
  private final SimulationContext lab;
  private final Query query;
  private final List<RegenerativeMethod.Point> points;
  private final List<WeightedReplications> all;
  private final SamplingMethod method;

  RareEventEstimator(
      PilotRun survey, SamplePathFactory engine, SamplingMethod method, double memory) {
    this.method = method;
    lab = survey.target.lab;
    query = survey.target.query;
    WeightedReplications.Source source =
        new WeightedReplications.Source(lab, engine, method.samplers());
    points = new RegenerativeMethod(survey, source, method.hitWeight(), memory).points();
    all = points.stream().map(RegenerativeMethod.Point::series).distinct().toList();
  }

  SamplingMethod method() {
    return method;
  }

  /** How much of the event it has seen by each time; empty where that is too little to tell. */
  List<Optional<Estimate>> amounts() {
    return points.stream()
        .map(
            point ->
                point.series().hasHits() && point.series().count() >= ConfidenceIntervals.FEW_RUNS
                    ? Optional.of(point.amount().get())
                    : Optional.<Estimate>empty())
        .toList();
  }

  /** Whether its weights are even enough for its intervals to be trusted. */
  boolean isBeyondDoubt() {
    return all.stream().filter(this::matters).allMatch(series -> series.doubt().isEmpty());
  }

  /** The events that a relative error of 1 would take. */
  double cost() {
    return all.stream()
        .filter(this::matters)
        .mapToDouble(series -> (double) series.events() * Math.pow(error(series), 2))
        .sum();
  }

  @Override
  public void extend(double factor) {
    double widest = all.stream().mapToDouble(this::error).max().orElseThrow();
    for (WeightedReplications series : all) {
      double share = error(series) >= widest ? 1 : error(series) / widest;
      if (series.count() == 0 || factor * share * share > 1 || wantsMore(series)) {
        series.extend(factor * share * share);
      }
    }
  }

  private double error(WeightedReplications series) {
    return points.stream()
        .filter(point -> point.series().equals(series))
        .mapToDouble(point -> point.estimate().get().relativeError())
        .map(error -> Double.isNaN(error) ? Double.POSITIVE_INFINITY : error)
        .max()
        .orElseThrow();
  }

  private boolean wantsMore(WeightedReplications series) {
    return !isSetByHand()
        && series.wantsMore()
        && series.events() < PATIENCE
        && (series.count() < 1000 || matters(series));
  }

  /** At time 0 there may well be nothing to hit. */
  private boolean matters(WeightedReplications series) {
    return series.hasHits()
        || query.times().isEmpty()
        || IntStream.range(0, points.size())
            .anyMatch(i -> points.get(i).series().equals(series) && query.times().get(i) > 0);
  }

  @Override
  public boolean wantsMore() {
    return all.stream().anyMatch(this::wantsMore);
  }

  @Override
  public boolean canExtend() {
    return !isSetByHand();
  }

  @Override
  public boolean isSetByHand() {
    return lab.options.replications().isPresent();
  }

  @Override
  public long events() {
    return all.stream().mapToLong(WeightedReplications::events).sum();
  }

  @Override
  public List<Estimate> estimates(Query asked) {
    return points.stream().map(point -> point.estimate().get()).toList();
  }

  @Override
  public void conclude() {
    for (WeightedReplications series : all.stream().filter(this::matters).toList()) {
      if (!series.hasHits() || series.count() < ConfidenceIntervals.FEW_RUNS) {
        throw new AnalysisException(
            lab.isOutOfTime()
                ? AnalysisException.Reason.OUT_OF_TIME
                : AnalysisException.Reason.METHOD_FAILED,
            String.format(
                Locale.ROOT,
                "%s cannot be estimated: too few of %,d replications saw its event",
                query,
                series.count()),
            "raise "
                + (isSetByHand() ? "--replications" : "--max-time")
                + ", or guide the paths with -O failures or -O importance");
      }
      series
          .doubt()
          .map(
              doubt ->
                  doubt
                      + "; use a numerical solver if one takes the net, try another -O method, or"
                      + " guide the paths with -O failures or -O importance")
          .or(() -> method.blindSpots().flatMap(spots -> spots.doubt(series.mostEarned())))
          .ifPresent(
              doubt -> lab.warn("the interval of " + query + " cannot be trusted: " + doubt));
    }
    FiringCounts.warnOfUnfired(
        lab.net.transitions().stream()
            .filter(t -> !method.accountsFor().test(t.index()))
            .filter(
                t ->
                    all.stream()
                        .filter(this::matters)
                        .anyMatch(series -> series.unfired().anyMatch(index -> index == t.index())))
            .toList(),
        lab);
  }

  @Override
  public Optional<StateProbabilities> probabilities() {
    return Optional.empty();
  }
}
