package dev.spn.sim.estimator;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import java.time.Duration;

/**
 * The limit on a simulation's wall-clock time. A simulation that reaches it ends with wider
 * intervals, where other solvers would fail. Any thread may use it.
 */
public final class TimeLimit {
  /** The limit where the user sets none. */
  private static final Duration DEFAULT = Duration.ofSeconds(60);

  /**
   * A point of a sweep may overrun its share of the time until it has first estimates, but not past
   * this. Otherwise tiny shares would leave every point without a result.
   */
  private static final Duration TIME_FOR_FIRST_ESTIMATES = Duration.ofSeconds(1);

  private final Options options;
  private final Cancellation cancellation;
  private final long startNanos;
  private volatile boolean reached;
  private volatile boolean hasEstimates;

  TimeLimit(Options options, Cancellation cancellation, long startNanos) {
    this.options = options;
    this.cancellation = cancellation;
    this.startNanos = startNanos;
  }

  /** A limit with the same deadline, which can be expired early without affecting this one. */
  TimeLimit fork() {
    TimeLimit fork = new TimeLimit(options, cancellation, startNanos);
    fork.hasEstimates = hasEstimates;
    return fork;
  }

  /**
   * Reads the clock, and returns whether the limit has been reached.
   *
   * @throws java.util.concurrent.CancellationException if the run was cancelled
   */
  public boolean check() {
    try {
      cancellation.check();
      if (cancellation.shouldConclude() && (hasEstimates || hasRunFor(TIME_FOR_FIRST_ESTIMATES))) {
        reached = true;
      }
    } catch (AnalysisException outOfTime) {
      reached = true;
    }
    if (options.maxTime().isEmpty() && hasRunFor(DEFAULT)) {
      reached = true;
    }
    return reached;
  }

  private boolean hasRunFor(Duration duration) {
    return System.nanoTime() - startNanos > duration.toNanos();
  }

  /** Whether an earlier {@link #check} found the limit reached. It does not read the clock. */
  public boolean wasReached() {
    return reached;
  }

  /** Treats the limit as reached from now on. */
  void expire() {
    reached = true;
  }

  /** Notes that every estimator has done a round, so a sweep's point may end at its share. */
  public void noteFirstEstimates() {
    hasEstimates = true;
  }

  /** The limit of the whole run, in seconds. */
  public double seconds() {
    return options.maxTime().orElse(DEFAULT).toMillis() / 1e3;
  }

  /** The limit in words, to follow "within" in a message. */
  public String describe() {
    return (reached && cancellation.shouldConclude() ? "the point's share of " : "")
        + "the limit of "
        + Names.number(seconds())
        + " s";
  }
}
