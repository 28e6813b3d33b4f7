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

/** Estimates one query with one method. Each of its samples grows as far as its own points need. */
final class RareEventEstimator implements Estimator {
  private final SimulationContext context;
  private final Query query;
  private final List<RegenerativeMethod.Point> points;
  private final List<WeightedReplications> samples;
  private final SamplingMethod method;

  RareEventEstimator(
      PilotRun pilotRun,
      SamplePathFactory pathFactory,
      SamplingMethod method,
      double relaxationTime) {
    this.method = method;
    context = pilotRun.event.context;
    query = pilotRun.event.query;
    WeightedReplications.Source source =
        new WeightedReplications.Source(context, pathFactory, method.samplers());
    points =
        new RegenerativeMethod(pilotRun, source, method.hitProbability(), relaxationTime).points();
    samples = points.stream().map(RegenerativeMethod.Point::replications).distinct().toList();
  }

  SamplingMethod method() {
    return method;
  }

  /** How much of the event was seen by each time; empty where the sample is too small to tell. */
  List<Optional<Estimate>> eventMagnitudes() {
    return points.stream()
        .map(
            point ->
                point.replications().hasHits()
                        && point.replications().count() >= ConfidenceIntervals.FEW_RUNS
                    ? Optional.of(point.magnitude().get())
                    : Optional.<Estimate>empty())
        .toList();
  }

  /** Whether its weights are even enough for its intervals to be trusted. */
  boolean hasReliableWeights() {
    return samples.stream()
        .filter(this::shouldHaveHits)
        .allMatch(sample -> sample.doubt().isEmpty());
  }

  /** The work-normalized relative variance: the events that a relative error of 1 would take. */
  double cost() {
    return samples.stream()
        .filter(this::shouldHaveHits)
        .mapToDouble(sample -> (double) sample.events() * Math.pow(error(sample), 2))
        .sum();
  }

  @Override
  public void extend(double factor) {
    double widest = samples.stream().mapToDouble(this::error).max().orElseThrow();
    for (WeightedReplications sample : samples) {
      double share = error(sample) >= widest ? 1 : error(sample) / widest;
      if (sample.count() == 0 || factor * share * share > 1 || needsMoreData(sample)) {
        sample.extend(factor * share * share);
      }
    }
  }

  private double error(WeightedReplications sample) {
    return points.stream()
        .filter(point -> point.replications().equals(sample))
        .mapToDouble(point -> point.estimate().get().relativeError())
        .map(error -> Double.isNaN(error) ? Double.POSITIVE_INFINITY : error)
        .max()
        .orElseThrow();
  }

  private boolean needsMoreData(WeightedReplications sample) {
    return !hasFixedSize()
        && sample.needsMoreData()
        && sample.events() < EVENT_BUDGET
        && (sample.count() < 1000 || shouldHaveHits(sample));
  }

  /** Whether a sample should have hits. One that serves only the time 0 may well have none. */
  private boolean shouldHaveHits(WeightedReplications sample) {
    return sample.hasHits()
        || query.times().isEmpty()
        || IntStream.range(0, points.size())
            .anyMatch(i -> points.get(i).replications().equals(sample) && query.times().get(i) > 0);
  }

  @Override
  public boolean needsMoreData() {
    return samples.stream().anyMatch(this::needsMoreData);
  }

  @Override
  public boolean canExtend() {
    return !hasFixedSize();
  }

  @Override
  public boolean hasFixedSize() {
    return context.options.replications().isPresent();
  }

  @Override
  public long events() {
    return samples.stream().mapToLong(WeightedReplications::events).sum();
  }

  @Override
  public List<Estimate> estimates(Query asked) {
    return points.stream().map(point -> point.estimate().get()).toList();
  }

  @Override
  public void conclude() {
    for (WeightedReplications sample : samples.stream().filter(this::shouldHaveHits).toList()) {
      if (!sample.hasHits() || sample.count() < ConfidenceIntervals.FEW_RUNS) {
        throw new AnalysisException(
            context.timeLimit.wasReached()
                ? AnalysisException.Reason.OUT_OF_TIME
                : AnalysisException.Reason.METHOD_FAILED,
            String.format(
                Locale.ROOT,
                "%s cannot be estimated: too few of %,d replications saw its event",
                query,
                sample.count()),
            "raise "
                + (hasFixedSize() ? "--replications" : "--max-time")
                + ", or guide the paths with -O failures or -O importance");
      }
      sample
          .doubt()
          .map(
              doubt ->
                  doubt
                      + "; use a numerical solver if one takes the net, try another -O method, or"
                      + " guide the paths with -O failures or -O importance")
          .or(
              () ->
                  method
                      .missedContributions()
                      .flatMap(check -> check.doubt(sample.maxSojournReward())))
          .ifPresent(
              doubt -> context.warn("the interval of " + query + " cannot be trusted: " + doubt));
    }
    FiringCounts.warnOfUnfired(
        context.net.transitions().stream()
            .filter(t -> !method.accountsFor().test(t.index()))
            .filter(
                t ->
                    samples.stream()
                        .filter(this::shouldHaveHits)
                        .anyMatch(sample -> sample.unfired().anyMatch(index -> index == t.index())))
            .toList(),
        context);
  }

  @Override
  public Optional<StateProbabilities> probabilities() {
    return Optional.empty();
  }
}
