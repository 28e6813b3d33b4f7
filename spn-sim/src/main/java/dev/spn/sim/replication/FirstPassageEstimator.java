package dev.spn.sim.replication;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.RemoteJobFactory;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.MeanTimeToFailure;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.reachability.BoundedReachability;
import dev.spn.sim.statistics.ValueRange;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Estimates a mean time to failure by independent replications. It is infinite as soon as one path
 * is shown never to fail, by a dead marking or by reachability.
 */
public final class FirstPassageEstimator extends IndependentReplications {
  private static final long EVENTS_BEFORE_REACHABILITY_CHECK = 1 << 21;

  /**
   * Unless the user set a time limit, a path is given up after so many events. The default limit
   * would allow too few such paths for an estimate.
   */
  private static final long MAX_EVENTS_PER_PATH = 200_000_000;

  private final MeanTimeToFailure problem;
  private final Query query;
  private final DoubleDoubleTime never = DoubleDoubleTime.of(Double.POSITIVE_INFINITY);

  /** The events of the longest path so far, including those that the time limit cut short. */
  private final AtomicLong maxEventsStarted = new AtomicLong();

  private boolean isInfinite;
  private boolean mayBeInfinite;
  private volatile boolean isPresumedInfinite;

  /** Ends a round once one of its paths is known never to fail. */
  private static final class NeverFails extends RuntimeException {
    NeverFails() {
      super(null, null, false, false);
    }
  }

  /**
   * Explores the markings before the first failure, which may already show that the mean is
   * infinite.
   */
  public FirstPassageEstimator(SimulationContext context, MeanTimeToFailure problem) {
    super(context, List.of(problem), 1, false);
    this.problem = problem;
    query = problem.query();
    if (!problem.condition().readsTime()) {
      BoundedReachability reachability = exploreUpMarkings(context.net.initialMarking());
      mayBeInfinite = reachability.closedMarking().isPresent() && reachability.hasContinuousDelay();
      isInfinite =
          reachability.closedMarking().isPresent()
              && (reachability.isExact()
                  || (reachability.isComplete() && !reachability.reachesTarget()));
    }
  }

  /** Explores from a marking, and stops at the markings in which the condition is false. */
  private BoundedReachability exploreUpMarkings(int[] from) {
    CompiledNet.Evaluator evaluator = context.compiled.newEvaluator(List.of(problem.condition()));
    double[] up = new double[1];
    return new BoundedReachability(
        context.compiled,
        from,
        marking -> {
          evaluator.evaluate(marking, 0, up);
          return up[0] != 1;
        });
  }

  @Override
  public void extend(double factor) {
    try {
      super.extend(factor);
    } catch (NeverFails e) {
      isInfinite = true;
    }
  }

  @Override
  RemoteJobFactory<Sample> remoteJobFactory() {
    return (remote, remoteQueries) ->
        new FirstPassageEstimator(remote, new MeanTimeToFailure(remoteQueries.get(0))).job();
  }

  @Override
  void replicate(SamplePath path, Sample into) {
    // A path is simulated even where the answer is known, since it may reveal a zero-time
    // loop, or a condition that is no truth value.
    long events = 0;
    for (int end = path.advance(never, EVENTS_BEFORE_REACHABILITY_CHECK);
        end != SamplePath.FAILED;
        end = path.advance(never, 8 * EVENTS_BEFORE_REACHABILITY_CHECK)) {
      if (end == SamplePath.DEAD
          || (path.now().value() > 0 && (isInfinite || (events == 0 && cannotFail(path))))) {
        if (!isInfinite && path.isPresumedDead()) {
          isPresumedInfinite = true;
        }
        throw new NeverFails();
      }
      events +=
          events == 0 ? EVENTS_BEFORE_REACHABILITY_CHECK : 8 * EVENTS_BEFORE_REACHABILITY_CHECK;
      maxEventsStarted.accumulateAndGet(events, Math::max);
      if (events > MAX_EVENTS_PER_PATH && context.options.maxTime().isEmpty()) {
        throw noFailure(
            String.format(
                Locale.ROOT,
                "by time %s, after %,d events",
                Names.brief(path.now().value()),
                events));
      }
    }
    into.record(0, path.rewards().firstFailure(0), path.isDeterministic());
    into.log(0, path.rewards().firstFailure(0));
  }

  private boolean cannotFail(SamplePath path) {
    if (problem.condition().readsTime()) {
      return false;
    }
    BoundedReachability reachability = exploreUpMarkings(path.marking());
    return reachability.isComplete()
        && !reachability.reachesTarget()
        && reachability.closedMarking().isPresent();
  }

  @Override
  public boolean canExtend() {
    return !isInfinite && super.canExtend();
  }

  @Override
  public void conclude() {
    if (isInfinite) {
      if (isPresumedInfinite) {
        context.warn(
            query
                + " is taken to be infinite: on some path the variables came to rest, or the time"
                + " reached 1e30, with no failure");
      }
      return;
    }
    // Leaving out a path far longer than the rest would make the mean too small.
    if (maxEventsStarted.get() > 10 * sample.maxEvents) {
      throw tooFewReplications();
    }
    super.conclude();
    if (context.timeLimit.wasReached() && context.executor.usedCluster()) {
      context.warn(
          "the time ran out on the cluster, so "
              + query
              + " leaves out the paths still under way there; a very long one would raise it");
    }
    if (mayBeInfinite && sample.random[0]) {
      context.warn(
          query
              + " is infinite if the delays ever let the net reach "
              + context.net.describe(
                  exploreUpMarkings(context.net.initialMarking()).closedMarking().orElseThrow())
              + ", which no path did");
    }
  }

  @Override
  AnalysisException tooFewReplications() {
    return noFailure("within " + context.timeLimit.describe());
  }

  private AnalysisException noFailure(String when) {
    return new AnalysisException(
        AnalysisException.Reason.OUT_OF_TIME,
        query
            + " cannot be estimated: on some paths the failure had not come "
            + when
            + "; it is too rare to simulate, or never comes",
        context.executor.adviceOnTimeLimit(
            "check that "
                + problem.condition()
                + " can become false; then raise --max-time, or ask for unreliability("
                + problem.condition()
                + ", t)"
                + context.adviceOnRarity()));
  }

  @Override
  String subject() {
    return query.toString();
  }

  @Override
  public List<Estimate> estimates(Query asked) {
    return List.of(
        isInfinite
            ? Estimate.within(
                Double.POSITIVE_INFINITY,
                0,
                isPresumedInfinite ? Accuracy.ESTIMATED : Accuracy.BOUNDED)
            : estimate(0, ValueRange.NOT_NEGATIVE));
  }
}
