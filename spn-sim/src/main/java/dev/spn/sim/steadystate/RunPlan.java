package dev.spn.sim.steadystate;

import dev.spn.api.service.Options;
import dev.spn.sim.asymptotic.CommonPeriod;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.time.DoubleDoubleTime;

/**
 * How each run of a round goes: a warm-up, and then a window that is cut into batches.
 *
 * @param runs how many a round starts with
 * @param length that of the window, unless the user gave its end
 * @param batches how many, a multiple of four
 * @param lastChange the time after which the warm-up starts, unless the user fixed it
 * @param period what each batch is a multiple of; 0 if the net has none
 * @param options the user's warm-up and end, if any
 */
record RunPlan(
    long runs, double length, int batches, double lastChange, double period, Options options) {
  /** Events before the warm-up is timed, which carry a run past a slow start or an early death. */
  private static final int LEAD_IN = 256;

  /** Takes a path that has just been restarted past the last change, and past a slow start. */
  void leadIn(SamplePath path) {
    if (lastChange > 0) {
      path.advance(DoubleDoubleTime.of(lastChange), Long.MAX_VALUE);
    }
    path.advance(DoubleDoubleTime.of(Double.POSITIVE_INFINITY), LEAD_IN);
  }

  /** Takes a path that has just been restarted to the start of its window, and gives its length. */
  double warmUp(SamplePath path, double uniform) {
    DoubleDoubleTime start = new DoubleDoubleTime();
    if (options.warmup().isPresent()) {
      start = DoubleDoubleTime.of(options.warmup().getAsDouble());
    } else {
      if (options.until().isEmpty()) {
        leadIn(path);
        start.set(path.now());
      }
      // A random start keeps the runs of a periodic net from all making the same error at the
      // edges.
      double least = Math.max(period, options.until().orElse(length) / 8);
      start.add(period > 0 ? least + period * uniform : least * (1 + uniform / 2), 0);
    }
    path.advance(start, Long.MAX_VALUE);
    return options.until().isPresent() ? options.until().getAsDouble() - start.value() : length;
  }

  /** With a window of at least this length. */
  RunPlan lasting(double least) {
    double unit = batches * period;
    return new RunPlan(
        runs,
        period > 0 ? unit * Math.ceil(least / unit) : least,
        batches,
        lastChange,
        period,
        options);
  }

  RunPlan longer(double factor) {
    return lasting(length * factor);
  }

  /** Whether a window holds whole periods, or so many that a part of one does not count. */
  boolean averagesOver(double wanted) {
    double window = length;
    boolean isFixed = options.until().isEmpty() || options.warmup().isPresent();
    if (options.until().isPresent()) {
      double until = options.until().getAsDouble();
      window = until - options.warmup().orElse(until / 8);
    }
    return (isFixed && CommonPeriod.divides(wanted, window))
        || wanted < window * options.precision() / 10;
  }
}
