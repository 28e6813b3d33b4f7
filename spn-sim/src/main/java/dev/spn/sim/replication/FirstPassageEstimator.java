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

/** A mean time to failure. It is infinite once any path is shown never to fail. */
public final class FirstPassageEstimator extends IndependentReplications {
  private static final long EVENTS_BEFORE_A_LOOK = 1 << 21;

  /**
   * Without a time limit, a path is given up after so many events; a minute holds few such paths.
   */
  private static final long MOST_EVENTS = 200_000_000;

  private final MeanTimeToFailure problem;
  private final Query query;
  private final DoubleDoubleTime never = DoubleDoubleTime.of(Double.POSITIVE_INFINITY);
  private final AtomicLong longestStarted = new AtomicLong();
  private boolean infinite;
  private boolean mayBeInfinite;
  private volatile boolean presumed;

  private static final class NeverFails extends RuntimeException {
    NeverFails() {
      super(null, null, false, false);
    }
  }

  /** For one {@code mttf}. */
  public FirstPassageEstimator(SimulationContext lab, MeanTimeToFailure problem) {
    super(lab, List.of(problem), 1, false);
    this.problem = problem;
    query = problem.query();
    if (!problem.condition().readsTime()) {
      BoundedReachability outlook = look(lab.net.initialMarking());
      mayBeInfinite = outlook.closedMarking().isPresent() && outlook.hasContinuousDelay();
      infinite =
          outlook.closedMarking().isPresent()
              && (outlook.isExact() || (outlook.isComplete() && !outlook.reachesTarget()));
    }
  }

  private BoundedReachability look(int[] from) {
    CompiledNet.Evaluator evaluator = lab.compiled.newEvaluator(List.of(problem.condition()));
    double[] up = new double[1];
    return new BoundedReachability(
        lab.compiled,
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
      infinite = true;
    }
  }

  @Override
  RemoteJobFactory<Sample> recipe() {
    return (there, copies) ->
        new FirstPassageEstimator(there, (MeanTimeToFailure) copies.get(0)).stage();
  }

  @Override
  void replicate(SamplePath path, Sample into) {
    // A path is played even where the answer is known, for it may show a zero-time loop or a bad
    // `up`.
    long events = 0;
    for (int end = path.advance(never, EVENTS_BEFORE_A_LOOK);
        end != SamplePath.FAILED;
        end = path.advance(never, 8 * EVENTS_BEFORE_A_LOOK)) {
      if (end == SamplePath.DEAD
          || (path.now().value() > 0 && (infinite || (events == 0 && cannotFail(path))))) {
        if (!infinite && path.isPresumedDead()) {
          presumed = true;
        }
        throw new NeverFails();
      }
      events += events == 0 ? EVENTS_BEFORE_A_LOOK : 8 * EVENTS_BEFORE_A_LOOK;
      longestStarted.accumulateAndGet(events, Math::max);
      if (events > MOST_EVENTS && lab.options.maxTime().isEmpty()) {
        throw noFailure(
            String.format(
                Locale.ROOT,
                "by time %s, after %,d events",
                Names.brief(path.now().value()),
                events));
      }
    }
    into.record(0, path.rewards().firstFailure(0), path.isDeterministic());
  }

  private boolean cannotFail(SamplePath path) {
    if (problem.condition().readsTime()) {
      return false;
    }
    BoundedReachability outlook = look(path.marking());
    return outlook.isComplete() && !outlook.reachesTarget() && outlook.closedMarking().isPresent();
  }

  @Override
  public boolean canExtend() {
    return !infinite && super.canExtend();
  }

  @Override
  public void conclude() {
    if (infinite) {
      if (presumed) {
        lab.warn(
            query
                + " is taken to be infinite: on some path the variables came to rest, or the time"
                + " reached 1e30, with no failure");
      }
      return;
    }
    // Leaving out a path far longer than the rest would make the mean too small.
    if (longestStarted.get() > 10 * sample.longest) {
      throw tooFew();
    }
    super.conclude();
    if (lab.isOutOfTime() && lab.wasAbroad()) {
      lab.warn(
          "the time ran out on the cluster, so "
              + query
              + " leaves out the paths still under way there; a very long one would raise it");
    }
    if (mayBeInfinite && sample.random[0]) {
      lab.warn(
          query
              + " is infinite if the delays ever let the net reach "
              + lab.net.describe(look(lab.net.initialMarking()).closedMarking().orElseThrow())
              + ", which no path did");
    }
  }

  @Override
  AnalysisException tooFew() {
    return noFailure("within " + lab.limit());
  }

  private AnalysisException noFailure(String when) {
    return new AnalysisException(
        AnalysisException.Reason.OUT_OF_TIME,
        query
            + " cannot be estimated: on some paths the failure had not come "
            + when
            + "; it is too rare to simulate, or never comes",
        "check that "
            + problem.condition()
            + " can become false; then raise --max-time, or ask for unreliability("
            + problem.condition()
            + ", t)"
            + lab.adviceOnRarity());
  }

  @Override
  String subject() {
    return query.toString();
  }

  @Override
  public List<Estimate> estimates(Query asked) {
    return List.of(
        infinite
            ? Estimate.within(
                Double.POSITIVE_INFINITY, 0, presumed ? Accuracy.ESTIMATED : Accuracy.BOUNDED)
            : estimate(0, ValueRange.NOT_NEGATIVE));
  }
}
