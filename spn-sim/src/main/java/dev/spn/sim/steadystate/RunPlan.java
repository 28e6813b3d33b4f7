package dev.spn.sim.steadystate;

import dev.spn.api.service.Options;
import dev.spn.sim.asymptotic.CommonPeriod;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.time.DoubleDoubleTime;

/**
 * The layout of each run of a round: a warm-up, which is discarded, and then an observation window
 * that is cut into batches.
 *
 * @param runs the number of runs that a round starts with
 * @param length the length of the window, unless the user gave its end
 * @param batches the number of batches, a multiple of four
 * @param lastChange the time of the last change of a formula, after which the warm-up starts
 * @param period the period of which each batch's length is a multiple; 0 if the net has none
 * @param options the user's warm-up and end, if any
 */
record RunPlan(
    long runs, double length, int batches, double lastChange, double period, Options options) {
  /** The events before the timed warm-up. They carry a run past a slow start or an early death. */
  private static final int INITIAL_EVENTS = 256;

  /** Advances a restarted path past the last change of a formula, and past its first events. */
  void skipInitialPhase(SamplePath path) {
    if (lastChange > 0) {
      path.advance(DoubleDoubleTime.of(lastChange), Long.MAX_VALUE);
    }
    path.advance(DoubleDoubleTime.of(Double.POSITIVE_INFINITY), INITIAL_EVENTS);
  }

  /**
   * Advances a restarted path to the start of its window, and returns the window's length.
   *
   * @param uniform a random number in [0, 1), which shifts the start
   */
  double warmUp(SamplePath path, double uniform) {
    DoubleDoubleTime start = new DoubleDoubleTime();
    if (options.warmup().isPresent()) {
      start = DoubleDoubleTime.of(options.warmup().getAsDouble());
    } else {
      if (options.until().isEmpty()) {
        skipInitialPhase(path);
        start.set(path.now());
      }
      // With a random start, the runs of a periodic net do not all make the same error at the
      // window's edges.
      double minimum = Math.max(period, options.until().orElse(length) / 8);
      start.add(period > 0 ? minimum + period * uniform : minimum * (1 + uniform / 2), 0);
    }
    path.advance(start, Long.MAX_VALUE);
    return options.until().isPresent() ? options.until().getAsDouble() - start.value() : length;
  }

  /** This plan with a window of at least this length, whose batches are whole periods. */
  RunPlan withMinLength(double minimum) {
    double unit = batches * period;
    return new RunPlan(
        runs,
        period > 0 ? unit * Math.ceil(minimum / unit) : minimum,
        batches,
        lastChange,
        period,
        options);
  }

  RunPlan longer(double factor) {
    return withMinLength(length * factor);
  }

  /** Whether a window holds whole periods, or so many that a partial one is negligible. */
  boolean averagesOver(double wantedPeriod) {
    double window = length;
    boolean isFixed = options.until().isEmpty() || options.warmup().isPresent();
    if (options.until().isPresent()) {
      double until = options.until().getAsDouble();
      window = until - options.warmup().orElse(until / 8);
    }
    return (isFixed && CommonPeriod.divides(wantedPeriod, window))
        || wantedPeriod < window * options.precision() / 10;
  }
}
